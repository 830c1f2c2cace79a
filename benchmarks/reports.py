"""CPU time and size of each report for 10,000 members: `python -m benchmarks.reports [FOLDER]`.

The sample's results are stacked into a tower, so that every level has real sheets and findings of its own.
"""

import gc
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from loadpath import pipeline
from loadpath.model.elements import Mesh
from loadpath.model.results import Results
from loadpath.model.scene import Scene
from loadpath.reports.diff import compare
from loadpath.reports.outputs import write_outputs
from loadpath.reports.topics import open_topics
from samples.builder import global_id

SAMPLES = Path(__file__).parent.parent / "samples"
MEMBERS, LEVELS, PITCH_M = 10_000, 40, 28.0


def tower() -> tuple[Results, Scene]:
    settings = pipeline.settings_from(SAMPLES / "loadpath.toml")
    block = pipeline.prepare([SAMPLES / "apartments-engineer.ifc"], settings)
    checked = pipeline.check_members(block.members, block.code)
    members, global_ids, meshes = [], [], []
    for copy in range(-(-MEMBERS // len(checked))):
        shift = np.array([copy // LEVELS, 0, copy % LEVELS]) * PITCH_M
        renewed = {key: global_id(f"{key} {copy}") for key in block.scene.global_ids}
        global_ids += [renewed[key] for key in block.scene.global_ids]
        meshes += [Mesh(mesh.vertices + 1000 * shift, mesh.faces) for mesh in block.scene.meshes]
        for member in checked:
            place = {
                "id": f"{member.id}:{copy}",
                "storey": f"{member.storey} {copy % LEVELS}",
                "global_ids": tuple(renewed[key] for key in member.global_ids),
                "bounds_m": tuple(map(tuple, (np.array(member.bounds_m) + shift).tolist())),
            }
            members.append(member.model_copy(update=place))
    scene = Scene(tuple(global_ids), tuple(meshes), block.scene.origin)
    return block.header.model_copy(update={"members": tuple(members), "elements": scene.boxes_m()}), scene


def main(folder: Path) -> None:
    results, scene = tower()
    gc.freeze()
    topics = open_topics(results)
    print(f"{len(results.members)} members, {sum(len(t.findings) for t in topics)} findings, {len(topics)} topics")
    seconds = {}
    for name in ("json", "bcf", "html", "junit", "md"):
        start = time.process_time()
        (path,) = write_outputs(results, scene, [], folder / name, [name])
        seconds[name] = time.process_time() - start
        size = path.stat().st_size / 1e6
        print(f"{path.name:13} {seconds[name]:5.2f} s  {seconds[name] / seconds['json']:5.2f} x json  {size:6.2f} MB")
    start = time.process_time()
    compare(results, results)
    print(f"{'the diff':13} {time.process_time() - start:5.2f} s\n{'all reports':13} {sum(seconds.values()):5.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
