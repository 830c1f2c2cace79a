from itertools import count

import pytest

from loadpath.ingest import read_building


@pytest.fixture
def read(tmp_path):
    """Reads builder models, text or bytes as one building."""
    numbers = count(1)

    def read(*models):
        paths = []
        for model in models:
            content = model if isinstance(model, str | bytes) else model.text()
            paths.append(tmp_path / f"model-{next(numbers)}.ifc")
            paths[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return read_building(paths)

    return read
