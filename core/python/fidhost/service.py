"""The protocol's calls, answered from a model."""

import copy
import inspect
import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from . import counts
from . import fidhost_pb2 as pb
from .counts import BoundCounts, CountModel
from .density import BoundDensity, DensityModel
from .model import Array, Columns, Kind, Option, Parameter, Refusal, shaped

AnyModel = CountModel | DensityModel

EXAMPLE_ROWS = 30
NORM = Option(
    "norm", "inf", Kind.TEXT,
    "which form of the fiducial density to use (the norm of its Jacobian); the default suits most uses",
    ("inf", "2"),
)


def floats(values: Iterable[float]) -> Array:
    return np.fromiter(values, float)


def parameters(model: AnyModel) -> Sequence[Parameter]:
    return [model.parameter] if isinstance(model, CountModel) else model.parameters


def generate(model: AnyModel, inputs: Columns, rng: np.random.Generator) -> Columns:
    """Simulates a row for each of the inputs, which hold the parameters and the design."""
    theta = [inputs[p.name] for p in parameters(model)]
    for p, values in zip(parameters(model), theta):
        if not ((p.min <= values) & (values <= p.max)).all():
            raise Refusal(f"{p.name} must be from {p.min:g} to {p.max:g}")
    design = {c.name: inputs[c.name] for c in model.columns[1:]}
    u = (rng.integers(1 << 52, size=len(theta[0])) + 0.5) / (1 << 52)  # never 0 or 1
    if isinstance(model, CountModel):
        return {model.columns[0].name: counts.generate(model, u, theta[0], design), **design}
    y = shaped(model.quantile(u, *theta, **design), u.shape, "quantile")
    return {model.columns[0].name: y, **design}


class Service:
    """Each method is the call of that name in fidhost.proto."""

    def __init__(self, model: AnyModel) -> None:
        self.model = model
        self.options = [*model.options, NORM] if isinstance(model, DensityModel) else model.options
        self.problems: dict[int, BoundCounts | BoundDensity] = {}
        self.ids = itertools.count(1)

    def configured(self, options: pb.Options) -> AnyModel:
        model = copy.copy(self.model)
        model.settings = {**options.numbers, **options.texts}
        return model

    def example(self) -> tuple[str, str]:
        """Returns the example's note and its CSV."""
        if self.model.example:
            return self.model.example_note, self.model.example
        model, rng = copy.copy(self.model), np.random.default_rng(1)
        model.settings = {
            o.name: o.default if o.kind is Kind.TEXT else float(o.default) for o in self.options
        }
        inputs = {c.name: np.full(EXAMPLE_ROWS, float(c.example)) for c in model.columns[1:]}
        inputs |= {p.name: np.full(EXAMPLE_ROWS, float(p.example)) for p in parameters(model)}
        truth = " and ".join(f"{p.name} {p.example:g}" for p in parameters(model))
        if isinstance(model, CountModel):
            p = model.parameter
            z = p.coordinate(inputs[p.name]) + rng.normal(size=EXAMPLE_ROWS)
            inputs[p.name], truth = p.value(z)[0], f"{p.name} varying around {p.example:g}"
        columns = generate(model, inputs, rng)
        rows = (",".join(f"{x:.6g}" for x in row) for row in zip(*columns.values()))
        return f"simulated: {EXAMPLE_ROWS} rows with {truth}", "\n".join([",".join(columns), *rows])

    def Describe(self, _: pb.Empty) -> pb.Description:
        model, (note, csv) = self.model, self.example()
        summary, _gap, details = inspect.cleandoc(type(model).__doc__ or "").partition("\n")
        roles = [
            pb.Role(name=c.name, help=c.help, kind=c.kind.value, synonyms=c.synonyms)
            for c in model.columns
        ]
        return pb.Description(
            name=model.name, version=model.version, citation=model.citation,
            summary=summary[:1].lower() + summary[1:].rstrip("."),
            details=" ".join(details.split()), layouts=[pb.Layout(roles=roles)],
            options=[
                pb.Option(name=o.name, help=o.help, kind=o.kind.value, choices=o.choices,
                          default=o.default)
                for o in self.options
            ],
            example_note=note, example_csv=csv,
            example_truth={p.name: p.example for p in parameters(model)},
            example_inputs=[f"{c.name}={c.example}" for c in model.columns[1:]],
            inputs=[pb.Role(name=p.name) for p in parameters(model)] + roles[1:],
        )

    def Bind(self, request: pb.BindRequest) -> pb.Problem:
        model = self.configured(request.options)
        design = {c.name: floats(c.numbers) for c in request.columns}
        y, freq = design.pop(model.columns[0].name), floats(request.freq)
        bound: BoundCounts | BoundDensity
        if isinstance(model, CountModel):
            bound = BoundCounts(model, y, freq, design)
        else:
            bound = BoundDensity(model, y, freq, design)
        reply = pb.Problem(id=next(self.ids))
        try:
            model.check(y, **design)
            bound.describe(reply)
        except Refusal as refusal:
            return pb.Problem(refusal=encode(refusal))
        self.problems[reply.id] = bound
        return reply

    def Release(self, request: pb.ReleaseRequest) -> pb.Empty:
        del self.problems[request.problem]
        return pb.Empty()

    def Generate(self, request: pb.GenerateRequest) -> pb.Generated:
        inputs = {c.name: floats(c.numbers) for c in request.columns}
        rng = np.random.default_rng([request.seed.high, request.seed.low])
        try:
            columns = generate(self.configured(request.options), inputs, rng)
        except Refusal as refusal:
            return pb.Generated(refusal=encode(refusal))
        return pb.Generated(
            columns=[pb.Column(name=name, numbers=x.tolist()) for name, x in columns.items()])

    def Evaluate(self, request: pb.EvaluateRequest) -> pb.Values:
        bound, rows = self.problems[request.problem], np.fromiter(request.rows, int)
        assert isinstance(bound, BoundCounts)
        values = bound.call(request.function, rows, floats(request.x), floats(request.at))
        return pb.Values(values=values.tolist())

    def Apply(self, request: pb.ApplyRequest) -> pb.Values:
        bound, rows = self.problems[request.problem], np.fromiter(request.rows, int)
        assert isinstance(bound, BoundDensity)
        values = bound.call(request.function, floats(request.at), rows, floats(request.x))
        return pb.Values(values=values.tolist())


def encode(refusal: Refusal) -> pb.Refusal:
    return pb.Refusal(row=0 if refusal.row is None else int(refusal.row) + 1, message=str(refusal))
