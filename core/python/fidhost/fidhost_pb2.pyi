from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
FUNCTION_CDF: Function
FUNCTION_INVERSE: Function
FUNCTION_LOG_PMF: Function
KIND_COUNT: Kind
KIND_COVARIATES: Kind
KIND_INDICATOR: Kind
KIND_LEFT_END: Kind
KIND_POSITIVE: Kind
KIND_REAL: Kind
KIND_RIGHT_END: Kind
KIND_TEXT: Kind
SHAPE_BOUNDS: Shape
SHAPE_FINISHED: Shape
SHAPE_POINT: Shape
SHAPE_WITHIN: Shape

class AdvanceRequest(_message.Message):
    __slots__ = ["chain", "thin", "values"]
    CHAIN_FIELD_NUMBER: _ClassVar[int]
    THIN_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    chain: int
    thin: int
    values: int
    def __init__(self, chain: _Optional[int] = ..., thin: _Optional[int] = ..., values: _Optional[int] = ...) -> None: ...

class Alarm(_message.Message):
    __slots__ = ["below", "of", "warning"]
    BELOW_FIELD_NUMBER: _ClassVar[int]
    OF_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    below: float
    of: str
    warning: str
    def __init__(self, of: _Optional[str] = ..., warning: _Optional[str] = ..., below: _Optional[float] = ...) -> None: ...

class ApplyRequest(_message.Message):
    __slots__ = ["at", "function", "problem", "rows", "seed", "values", "x"]
    AT_FIELD_NUMBER: _ClassVar[int]
    FUNCTION_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    at: _containers.RepeatedScalarFieldContainer[float]
    function: str
    problem: int
    rows: _containers.RepeatedScalarFieldContainer[int]
    seed: Seed
    values: int
    x: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, problem: _Optional[int] = ..., function: _Optional[str] = ..., at: _Optional[_Iterable[float]] = ..., rows: _Optional[_Iterable[int]] = ..., x: _Optional[_Iterable[float]] = ..., values: _Optional[int] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ...) -> None: ...

class BindRequest(_message.Message):
    __slots__ = ["after", "columns", "freq", "is_part", "new", "options"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    FREQ_FIELD_NUMBER: _ClassVar[int]
    IS_PART_FIELD_NUMBER: _ClassVar[int]
    NEW_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    after: int
    columns: _containers.RepeatedCompositeFieldContainer[Column]
    freq: _containers.RepeatedScalarFieldContainer[float]
    is_part: bool
    new: _containers.RepeatedCompositeFieldContainer[Column]
    options: Options
    def __init__(self, columns: _Optional[_Iterable[_Union[Column, _Mapping]]] = ..., freq: _Optional[_Iterable[float]] = ..., options: _Optional[_Union[Options, _Mapping]] = ..., new: _Optional[_Iterable[_Union[Column, _Mapping]]] = ..., is_part: bool = ..., after: _Optional[int] = ...) -> None: ...

class Column(_message.Message):
    __slots__ = ["heading", "kind", "levels", "name", "numbers", "range", "role", "texts"]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LEVELS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    RANGE_FIELD_NUMBER: _ClassVar[int]
    ROLE_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    heading: str
    kind: int
    levels: _containers.RepeatedScalarFieldContainer[str]
    name: str
    numbers: _containers.RepeatedScalarFieldContainer[float]
    range: Range
    role: str
    texts: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., numbers: _Optional[_Iterable[float]] = ..., texts: _Optional[_Iterable[str]] = ..., role: _Optional[str] = ..., levels: _Optional[_Iterable[str]] = ..., kind: _Optional[int] = ..., heading: _Optional[str] = ..., range: _Optional[_Union[Range, _Mapping]] = ...) -> None: ...

class Counts(_message.Message):
    __slots__ = ["common", "freq", "max", "min", "parameter", "pooled", "raw", "x"]
    COMMON_FIELD_NUMBER: _ClassVar[int]
    FREQ_FIELD_NUMBER: _ClassVar[int]
    MAX_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    PARAMETER_FIELD_NUMBER: _ClassVar[int]
    POOLED_FIELD_NUMBER: _ClassVar[int]
    RAW_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    common: bool
    freq: _containers.RepeatedScalarFieldContainer[float]
    max: float
    min: float
    parameter: str
    pooled: float
    raw: _containers.RepeatedScalarFieldContainer[float]
    x: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, parameter: _Optional[str] = ..., min: _Optional[float] = ..., max: _Optional[float] = ..., x: _Optional[_Iterable[float]] = ..., freq: _Optional[_Iterable[float]] = ..., raw: _Optional[_Iterable[float]] = ..., pooled: _Optional[float] = ..., common: bool = ...) -> None: ...

class Decoy(_message.Message):
    __slots__ = ["advice", "beside", "words"]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    BESIDE_FIELD_NUMBER: _ClassVar[int]
    WORDS_FIELD_NUMBER: _ClassVar[int]
    advice: str
    beside: str
    words: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, words: _Optional[_Iterable[str]] = ..., beside: _Optional[str] = ..., advice: _Optional[str] = ...) -> None: ...

class Density(_message.Message):
    __slots__ = ["censored", "complete", "dim", "freq", "functions", "has_jacobian", "identical", "names", "new", "starts", "title", "width", "y"]
    CENSORED_FIELD_NUMBER: _ClassVar[int]
    COMPLETE_FIELD_NUMBER: _ClassVar[int]
    DIM_FIELD_NUMBER: _ClassVar[int]
    FREQ_FIELD_NUMBER: _ClassVar[int]
    FUNCTIONS_FIELD_NUMBER: _ClassVar[int]
    HAS_JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    IDENTICAL_FIELD_NUMBER: _ClassVar[int]
    NAMES_FIELD_NUMBER: _ClassVar[int]
    NEW_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    censored: int
    complete: bool
    dim: int
    freq: _containers.RepeatedScalarFieldContainer[float]
    functions: _containers.RepeatedScalarFieldContainer[str]
    has_jacobian: bool
    identical: bool
    names: _containers.RepeatedScalarFieldContainer[str]
    new: int
    starts: _containers.RepeatedScalarFieldContainer[float]
    title: str
    width: int
    y: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, names: _Optional[_Iterable[str]] = ..., width: _Optional[int] = ..., title: _Optional[str] = ..., dim: _Optional[int] = ..., starts: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ..., freq: _Optional[_Iterable[float]] = ..., identical: bool = ..., new: _Optional[int] = ..., has_jacobian: bool = ..., functions: _Optional[_Iterable[str]] = ..., complete: bool = ..., censored: _Optional[int] = ...) -> None: ...

class Description(_message.Message):
    __slots__ = ["axes", "citation", "details", "example_csv", "example_inputs", "example_note", "example_options", "example_truth", "inputs", "layouts", "name", "options", "ordered", "summary", "takes_parts", "version"]
    class ExampleOptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    class ExampleTruthEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    AXES_FIELD_NUMBER: _ClassVar[int]
    CITATION_FIELD_NUMBER: _ClassVar[int]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_CSV_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_INPUTS_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_NOTE_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_OPTIONS_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_TRUTH_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    LAYOUTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    ORDERED_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    TAKES_PARTS_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    axes: _containers.RepeatedScalarFieldContainer[str]
    citation: str
    details: str
    example_csv: str
    example_inputs: _containers.RepeatedScalarFieldContainer[str]
    example_note: str
    example_options: _containers.ScalarMap[str, str]
    example_truth: _containers.ScalarMap[str, float]
    inputs: _containers.RepeatedCompositeFieldContainer[Role]
    layouts: _containers.RepeatedCompositeFieldContainer[Layout]
    name: str
    options: _containers.RepeatedCompositeFieldContainer[Option]
    ordered: bool
    summary: str
    takes_parts: bool
    version: str
    def __init__(self, name: _Optional[str] = ..., version: _Optional[str] = ..., summary: _Optional[str] = ..., details: _Optional[str] = ..., citation: _Optional[str] = ..., layouts: _Optional[_Iterable[_Union[Layout, _Mapping]]] = ..., options: _Optional[_Iterable[_Union[Option, _Mapping]]] = ..., example_note: _Optional[str] = ..., example_csv: _Optional[str] = ..., example_options: _Optional[_Mapping[str, str]] = ..., example_truth: _Optional[_Mapping[str, float]] = ..., inputs: _Optional[_Iterable[_Union[Role, _Mapping]]] = ..., example_inputs: _Optional[_Iterable[str]] = ..., ordered: bool = ..., takes_parts: bool = ..., axes: _Optional[_Iterable[str]] = ...) -> None: ...

class Empty(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class EvaluateRequest(_message.Message):
    __slots__ = ["at", "function", "problem", "rows", "x"]
    AT_FIELD_NUMBER: _ClassVar[int]
    FUNCTION_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    at: _containers.RepeatedScalarFieldContainer[float]
    function: Function
    problem: int
    rows: _containers.RepeatedScalarFieldContainer[int]
    x: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, problem: _Optional[int] = ..., function: _Optional[_Union[Function, str]] = ..., rows: _Optional[_Iterable[int]] = ..., x: _Optional[_Iterable[float]] = ..., at: _Optional[_Iterable[float]] = ...) -> None: ...

class Evidence(_message.Message):
    __slots__ = ["centre", "error", "exact", "log", "spread"]
    CENTRE_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    centre: float
    error: float
    exact: float
    log: float
    spread: float
    def __init__(self, log: _Optional[float] = ..., error: _Optional[float] = ..., exact: _Optional[float] = ..., centre: _Optional[float] = ..., spread: _Optional[float] = ...) -> None: ...

class FollowRequest(_message.Message):
    __slots__ = ["after", "count", "keep", "path", "seed", "tables", "thin"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    KEEP_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    TABLES_FIELD_NUMBER: _ClassVar[int]
    THIN_FIELD_NUMBER: _ClassVar[int]
    after: int
    count: int
    keep: bool
    path: int
    seed: Seed
    tables: _containers.RepeatedCompositeFieldContainer[TableOf]
    thin: int
    def __init__(self, path: _Optional[int] = ..., thin: _Optional[int] = ..., count: _Optional[int] = ..., keep: bool = ..., tables: _Optional[_Iterable[_Union[TableOf, _Mapping]]] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ..., after: _Optional[int] = ...) -> None: ...

class GenerateRequest(_message.Message):
    __slots__ = ["columns", "options", "rows", "seed"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedCompositeFieldContainer[Column]
    options: Options
    rows: int
    seed: Seed
    def __init__(self, rows: _Optional[int] = ..., columns: _Optional[_Iterable[_Union[Column, _Mapping]]] = ..., options: _Optional[_Union[Options, _Mapping]] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ...) -> None: ...

class Generated(_message.Message):
    __slots__ = ["columns", "refusal"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedCompositeFieldContainer[Column]
    refusal: Refusal
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., columns: _Optional[_Iterable[_Union[Column, _Mapping]]] = ...) -> None: ...

class Guard(_message.Message):
    __slots__ = ["assumes", "coarse", "lower", "points", "rays", "upper"]
    ASSUMES_FIELD_NUMBER: _ClassVar[int]
    COARSE_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    RAYS_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    assumes: str
    coarse: bool
    lower: _containers.RepeatedScalarFieldContainer[float]
    points: _containers.RepeatedScalarFieldContainer[float]
    rays: _containers.RepeatedScalarFieldContainer[float]
    upper: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, coarse: bool = ..., lower: _Optional[_Iterable[float]] = ..., upper: _Optional[_Iterable[float]] = ..., assumes: _Optional[str] = ..., points: _Optional[_Iterable[float]] = ..., rays: _Optional[_Iterable[float]] = ...) -> None: ...

class InputsRequest(_message.Message):
    __slots__ = ["parameters", "problem", "rows", "seed"]
    class ParametersEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    PARAMETERS_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    parameters: _containers.ScalarMap[str, float]
    problem: int
    rows: _containers.RepeatedScalarFieldContainer[int]
    seed: Seed
    def __init__(self, problem: _Optional[int] = ..., parameters: _Optional[_Mapping[str, float]] = ..., rows: _Optional[_Iterable[int]] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ...) -> None: ...

class Landmarks(_message.Message):
    __slots__ = ["median", "origin", "scale", "shape"]
    MEDIAN_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    SCALE_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    median: str
    origin: str
    scale: str
    shape: str
    def __init__(self, origin: _Optional[str] = ..., shape: _Optional[str] = ..., scale: _Optional[str] = ..., median: _Optional[str] = ...) -> None: ...

class Layout(_message.Message):
    __slots__ = ["roles"]
    ROLES_FIELD_NUMBER: _ClassVar[int]
    roles: _containers.RepeatedCompositeFieldContainer[Role]
    def __init__(self, roles: _Optional[_Iterable[_Union[Role, _Mapping]]] = ...) -> None: ...

class Option(_message.Message):
    __slots__ = ["choices", "default", "equation", "formula", "help", "kind", "labels", "name"]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_FIELD_NUMBER: _ClassVar[int]
    EQUATION_FIELD_NUMBER: _ClassVar[int]
    FORMULA_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[str]
    default: str
    equation: bool
    formula: bool
    help: str
    kind: Kind
    labels: bool
    name: str
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., kind: _Optional[_Union[Kind, str]] = ..., choices: _Optional[_Iterable[str]] = ..., default: _Optional[str] = ..., labels: bool = ..., formula: bool = ..., equation: bool = ...) -> None: ...

class Options(_message.Message):
    __slots__ = ["numbers", "texts"]
    class NumbersEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class TextsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    numbers: _containers.ScalarMap[str, float]
    texts: _containers.ScalarMap[str, str]
    def __init__(self, numbers: _Optional[_Mapping[str, float]] = ..., texts: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Part(_message.Message):
    __slots__ = ["level", "variable"]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    VARIABLE_FIELD_NUMBER: _ClassVar[int]
    level: int
    variable: int
    def __init__(self, variable: _Optional[int] = ..., level: _Optional[int] = ...) -> None: ...

class PlanReply(_message.Message):
    __slots__ = ["effective", "evidence", "has_gibbs", "has_sampler", "id", "method", "notes", "refusal", "tables", "warnings"]
    EFFECTIVE_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    HAS_GIBBS_FIELD_NUMBER: _ClassVar[int]
    HAS_SAMPLER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    TABLES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    effective: float
    evidence: Evidence
    has_gibbs: bool
    has_sampler: bool
    id: int
    method: str
    notes: _containers.RepeatedScalarFieldContainer[str]
    refusal: Refusal
    tables: _containers.RepeatedCompositeFieldContainer[Table]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., id: _Optional[int] = ..., method: _Optional[str] = ..., tables: _Optional[_Iterable[_Union[Table, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., has_gibbs: bool = ..., effective: _Optional[float] = ..., evidence: _Optional[_Union[Evidence, _Mapping]] = ..., notes: _Optional[_Iterable[str]] = ..., has_sampler: bool = ...) -> None: ...

class PlanRequest(_message.Message):
    __slots__ = ["ask", "at", "edition", "ess", "evidence", "level", "method", "one_sided", "options", "predict", "problem", "quantiles", "scores", "seed", "threads", "units", "whole"]
    ASK_FIELD_NUMBER: _ClassVar[int]
    AT_FIELD_NUMBER: _ClassVar[int]
    EDITION_FIELD_NUMBER: _ClassVar[int]
    ESS_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    ONE_SIDED_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PREDICT_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    QUANTILES_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    ask: bool
    at: _containers.RepeatedScalarFieldContainer[float]
    edition: int
    ess: float
    evidence: bool
    level: float
    method: str
    one_sided: bool
    options: Options
    predict: bool
    problem: int
    quantiles: _containers.RepeatedScalarFieldContainer[float]
    scores: bool
    seed: Seed
    threads: int
    units: bool
    whole: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, problem: _Optional[int] = ..., level: _Optional[float] = ..., at: _Optional[_Iterable[float]] = ..., quantiles: _Optional[_Iterable[float]] = ..., units: bool = ..., predict: bool = ..., method: _Optional[str] = ..., options: _Optional[_Union[Options, _Mapping]] = ..., ess: _Optional[float] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ..., one_sided: bool = ..., threads: _Optional[int] = ..., evidence: bool = ..., edition: _Optional[int] = ..., whole: _Optional[_Iterable[float]] = ..., scores: bool = ..., ask: bool = ...) -> None: ...

class PrepareRequest(_message.Message):
    __slots__ = ["plan"]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: int
    def __init__(self, plan: _Optional[int] = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["answers", "counts", "delay", "density", "has_inputs", "has_solver", "id", "notes", "refusal", "regression", "warnings"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    DELAY_FIELD_NUMBER: _ClassVar[int]
    DENSITY_FIELD_NUMBER: _ClassVar[int]
    HAS_INPUTS_FIELD_NUMBER: _ClassVar[int]
    HAS_SOLVER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    REGRESSION_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    answers: bool
    counts: Counts
    delay: str
    density: Density
    has_inputs: bool
    has_solver: bool
    id: int
    notes: _containers.RepeatedScalarFieldContainer[str]
    refusal: Refusal
    regression: Regression
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., id: _Optional[int] = ..., notes: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[str]] = ..., has_solver: bool = ..., counts: _Optional[_Union[Counts, _Mapping]] = ..., density: _Optional[_Union[Density, _Mapping]] = ..., delay: _Optional[str] = ..., answers: bool = ..., has_inputs: bool = ..., regression: _Optional[_Union[Regression, _Mapping]] = ...) -> None: ...

class Product(_message.Message):
    __slots__ = ["name", "parts"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    parts: _containers.RepeatedCompositeFieldContainer[Part]
    def __init__(self, name: _Optional[str] = ..., parts: _Optional[_Iterable[_Union[Part, _Mapping]]] = ...) -> None: ...

class PulseReply(_message.Message):
    __slots__ = ["idle_seconds"]
    IDLE_SECONDS_FIELD_NUMBER: _ClassVar[int]
    idle_seconds: float
    def __init__(self, idle_seconds: _Optional[float] = ...) -> None: ...

class Range(_message.Message):
    __slots__ = ["greatest", "least"]
    GREATEST_FIELD_NUMBER: _ClassVar[int]
    LEAST_FIELD_NUMBER: _ClassVar[int]
    greatest: float
    least: float
    def __init__(self, least: _Optional[float] = ..., greatest: _Optional[float] = ...) -> None: ...

class Ratio(_message.Message):
    __slots__ = ["inverse", "name", "of"]
    INVERSE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OF_FIELD_NUMBER: _ClassVar[int]
    inverse: bool
    name: str
    of: str
    def __init__(self, name: _Optional[str] = ..., of: _Optional[str] = ..., inverse: bool = ...) -> None: ...

class ReadRequest(_message.Message):
    __slots__ = ["seeds", "table", "thetas"]
    SEEDS_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    THETAS_FIELD_NUMBER: _ClassVar[int]
    seeds: _containers.RepeatedCompositeFieldContainer[Seed]
    table: TableOf
    thetas: Thetas
    def __init__(self, table: _Optional[_Union[TableOf, _Mapping]] = ..., thetas: _Optional[_Union[Thetas, _Mapping]] = ..., seeds: _Optional[_Iterable[_Union[Seed, _Mapping]]] = ...) -> None: ...

class Readings(_message.Message):
    __slots__ = ["refusal", "thetas", "values"]
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    THETAS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    refusal: Refusal
    thetas: Thetas
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., values: _Optional[_Iterable[float]] = ..., thetas: _Optional[_Union[Thetas, _Mapping]] = ...) -> None: ...

class Refusal(_message.Message):
    __slots__ = ["message", "row"]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    message: str
    row: int
    def __init__(self, row: _Optional[int] = ..., message: _Optional[str] = ...) -> None: ...

class Regression(_message.Message):
    __slots__ = ["coefficients", "intercept", "link", "of", "offsets", "response", "terms", "variables"]
    COEFFICIENTS_FIELD_NUMBER: _ClassVar[int]
    INTERCEPT_FIELD_NUMBER: _ClassVar[int]
    LINK_FIELD_NUMBER: _ClassVar[int]
    OFFSETS_FIELD_NUMBER: _ClassVar[int]
    OF_FIELD_NUMBER: _ClassVar[int]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    coefficients: _containers.RepeatedScalarFieldContainer[str]
    intercept: bool
    link: str
    of: str
    offsets: _containers.RepeatedCompositeFieldContainer[Variable]
    response: Variable
    terms: _containers.RepeatedCompositeFieldContainer[Term]
    variables: _containers.RepeatedCompositeFieldContainer[Variable]
    def __init__(self, response: _Optional[_Union[Variable, _Mapping]] = ..., of: _Optional[str] = ..., variables: _Optional[_Iterable[_Union[Variable, _Mapping]]] = ..., intercept: bool = ..., terms: _Optional[_Iterable[_Union[Term, _Mapping]]] = ..., offsets: _Optional[_Iterable[_Union[Variable, _Mapping]]] = ..., coefficients: _Optional[_Iterable[str]] = ..., link: _Optional[str] = ...) -> None: ...

class ReleaseRequest(_message.Message):
    __slots__ = ["problem"]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    problem: int
    def __init__(self, problem: _Optional[int] = ...) -> None: ...

class Role(_message.Message):
    __slots__ = ["cues", "decoys", "help", "kind", "name", "optional", "synonyms"]
    CUES_FIELD_NUMBER: _ClassVar[int]
    DECOYS_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONAL_FIELD_NUMBER: _ClassVar[int]
    SYNONYMS_FIELD_NUMBER: _ClassVar[int]
    cues: _containers.RepeatedScalarFieldContainer[str]
    decoys: _containers.RepeatedCompositeFieldContainer[Decoy]
    help: str
    kind: Kind
    name: str
    optional: bool
    synonyms: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., kind: _Optional[_Union[Kind, str]] = ..., optional: bool = ..., synonyms: _Optional[_Iterable[str]] = ..., cues: _Optional[_Iterable[str]] = ..., decoys: _Optional[_Iterable[_Union[Decoy, _Mapping]]] = ...) -> None: ...

class SamplerReply(_message.Message):
    __slots__ = ["effective", "evidence", "id", "notes", "refusal", "warnings"]
    EFFECTIVE_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    effective: float
    evidence: Evidence
    id: int
    notes: _containers.RepeatedScalarFieldContainer[str]
    refusal: Refusal
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., id: _Optional[int] = ..., effective: _Optional[float] = ..., evidence: _Optional[_Union[Evidence, _Mapping]] = ..., notes: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class Seed(_message.Message):
    __slots__ = ["high", "low"]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    LOW_FIELD_NUMBER: _ClassVar[int]
    high: int
    low: int
    def __init__(self, high: _Optional[int] = ..., low: _Optional[int] = ...) -> None: ...

class StartReply(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    def __init__(self, id: _Optional[int] = ...) -> None: ...

class StartRequest(_message.Message):
    __slots__ = ["chain", "plan", "seed"]
    CHAIN_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    chain: int
    plan: int
    seed: Seed
    def __init__(self, plan: _Optional[int] = ..., seed: _Optional[_Union[Seed, _Mapping]] = ..., chain: _Optional[int] = ...) -> None: ...

class Table(_message.Message):
    __slots__ = ["alarms", "aside", "curve", "diagnosed", "guard", "key", "key_label", "kind", "known", "landmarks", "name", "paper", "per_row", "probability", "range", "ratios", "row", "shape", "tested", "title", "value_label", "whole"]
    ALARMS_FIELD_NUMBER: _ClassVar[int]
    ASIDE_FIELD_NUMBER: _ClassVar[int]
    CURVE_FIELD_NUMBER: _ClassVar[int]
    DIAGNOSED_FIELD_NUMBER: _ClassVar[int]
    GUARD_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    KEY_LABEL_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    KNOWN_FIELD_NUMBER: _ClassVar[int]
    LANDMARKS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PAPER_FIELD_NUMBER: _ClassVar[int]
    PER_ROW_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    RANGE_FIELD_NUMBER: _ClassVar[int]
    RATIOS_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    TESTED_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    VALUE_LABEL_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    alarms: _containers.RepeatedCompositeFieldContainer[Alarm]
    aside: bool
    curve: bool
    diagnosed: bool
    guard: Guard
    key: Column
    key_label: str
    kind: int
    known: _containers.RepeatedCompositeFieldContainer[Column]
    landmarks: Landmarks
    name: str
    paper: str
    per_row: bool
    probability: bool
    range: Range
    ratios: _containers.RepeatedCompositeFieldContainer[Ratio]
    row: _containers.RepeatedScalarFieldContainer[float]
    shape: Shape
    tested: bool
    title: str
    value_label: str
    whole: bool
    def __init__(self, name: _Optional[str] = ..., title: _Optional[str] = ..., key: _Optional[_Union[Column, _Mapping]] = ..., per_row: bool = ..., shape: _Optional[_Union[Shape, str]] = ..., known: _Optional[_Iterable[_Union[Column, _Mapping]]] = ..., curve: bool = ..., probability: bool = ..., key_label: _Optional[str] = ..., value_label: _Optional[str] = ..., whole: bool = ..., guard: _Optional[_Union[Guard, _Mapping]] = ..., diagnosed: bool = ..., ratios: _Optional[_Iterable[_Union[Ratio, _Mapping]]] = ..., row: _Optional[_Iterable[float]] = ..., tested: bool = ..., paper: _Optional[str] = ..., alarms: _Optional[_Iterable[_Union[Alarm, _Mapping]]] = ..., kind: _Optional[int] = ..., aside: bool = ..., range: _Optional[_Union[Range, _Mapping]] = ..., landmarks: _Optional[_Union[Landmarks, _Mapping]] = ...) -> None: ...

class TableOf(_message.Message):
    __slots__ = ["index", "plan"]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    index: int
    plan: int
    def __init__(self, plan: _Optional[int] = ..., index: _Optional[int] = ...) -> None: ...

class Term(_message.Message):
    __slots__ = ["columns", "name"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedCompositeFieldContainer[Product]
    name: str
    def __init__(self, name: _Optional[str] = ..., columns: _Optional[_Iterable[_Union[Product, _Mapping]]] = ...) -> None: ...

class Thetas(_message.Message):
    __slots__ = ["lengths", "values"]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    lengths: _containers.RepeatedScalarFieldContainer[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ..., lengths: _Optional[_Iterable[int]] = ...) -> None: ...

class Values(_message.Message):
    __slots__ = ["values"]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, values: _Optional[_Iterable[float]] = ...) -> None: ...

class Variable(_message.Message):
    __slots__ = ["expression", "levels", "name"]
    EXPRESSION_FIELD_NUMBER: _ClassVar[int]
    LEVELS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    expression: str
    levels: _containers.RepeatedScalarFieldContainer[str]
    name: str
    def __init__(self, name: _Optional[str] = ..., expression: _Optional[str] = ..., levels: _Optional[_Iterable[str]] = ...) -> None: ...

class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Function(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Shape(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
