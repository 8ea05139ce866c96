"""The handshake of hashicorp/go-plugin, and a gRPC server."""

import os
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NoReturn

import grpc
import numpy as np

from . import fidhost_pb2 as pb
from .service import AnyModel, Service

PROTOCOL = 1


def serve(model: AnyModel) -> NoReturn:
    """Runs a model as a plugin, until the host has finished with it."""
    if os.environ.get("FIDHOST_PLUGIN_COOKIE") != "generalized-fiducial-inference":
        print(f"This is a plugin, which fidhost starts. Run: fidhost --model {model.name}",
              file=sys.stderr)
        sys.exit(2)
    if os.name != "posix":
        sys.exit("A Python plugin needs Unix sockets. On Windows, run fidhost under WSL.")

    service, finished = Service(model), threading.Event()
    calls = {
        method.name: handler(getattr(service, method.name), getattr(pb, method.input_type.name))
        for method in pb.DESCRIPTOR.services_by_name["Model"].methods
        if hasattr(service, method.name)
    }

    def shut_down(request: pb.Empty) -> pb.Empty:
        finished.set()
        return request

    def wait_for_host() -> None:
        # The host holds the other end of this pipe, so it closes however the host dies.
        while os.read(0, 1024):
            pass
        os._exit(1)

    # With one worker, a model need not be safe for threads.
    server = grpc.server(ThreadPoolExecutor(1), options=[("grpc.max_receive_message_length", -1)])
    server.add_generic_rpc_handlers([
        grpc.method_handlers_generic_handler("fidhost.v1.Model", calls),
        grpc.method_handlers_generic_handler(
            "plugin.GRPCController", {"Shutdown": handler(shut_down, pb.Empty)}),
    ])
    socket = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin.sock")
    server.add_insecure_port("unix:" + socket)
    server.start()
    threading.Thread(target=wait_for_host, daemon=True).start()
    print(f"1|{PROTOCOL}|unix|{socket}|grpc|", flush=True)

    finished.wait()
    server.stop(0.1).wait()
    sys.stdout.flush()
    os._exit(0)  # a model's own threads must not keep the process alive


def handler(call: Callable[[Any], Any], request_type: Any) -> Any:
    """Wraps a call, so that an exception reaches the user with its traceback."""
    def answer(request: Any, context: Any) -> Any:
        try:
            with np.errstate(all="ignore"):  # far out, a sampler's proposals overflow
                return call(request)
        except BaseException as error:
            # A status has room for a few thousand bytes.
            cause = f"{type(error).__name__}: {error}"[:500]
            context.abort(grpc.StatusCode.INTERNAL, f"{cause}\n{traceback.format_exc(-3)[:1500]}")

    return grpc.unary_unary_rpc_method_handler(
        answer, request_type.FromString, lambda reply: reply.SerializeToString())
