"""The progress bar must never be what stops or clutters a run."""

import importlib
import io
import sys
import warnings
from types import SimpleNamespace

import pytest

from sympy_lfo.numeric import progress


def closed():
    stream = io.StringIO()
    stream.close()
    return stream


@pytest.mark.parametrize("stream", [None, SimpleNamespace(write=len), closed()])
def test_any_error_stream_will_do(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream)
    with progress.progress_bar(3, "point") as bar:
        bar.update(3)
        assert bar.disable


def test_a_notebook_without_widgets_gets_no_warning(monkeypatch):
    monkeypatch.setattr("tqdm.notebook.IProgress", None)
    shell = SimpleNamespace(config={"IPKernelApp": {}})
    monkeypatch.setitem(sys.modules, "ipykernel.zmqshell", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))

    def warnings_of(load):
        for name in ("tqdm.auto", "tqdm.autonotebook"):
            monkeypatch.delitem(sys.modules, name, raising=False)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            load()
        return [str(warning.message) for warning in caught]

    assert warnings_of(lambda: importlib.import_module("tqdm.auto"))
    assert warnings_of(lambda: importlib.reload(progress)) == []
