# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Write the files of the client's tests into a folder, for the fuzzer to start from."""
import gzip
import lzma
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent / "client"), str(HERE.parent / "track")]

import test_client_cells as cells  # noqa: E402
import test_client_checks as checks  # noqa: E402
import test_client_direction as direction  # noqa: E402
import test_client_dot as dot  # noqa: E402
import test_client_formats as formats  # noqa: E402
import test_client_graphml as graphml  # noqa: E402
import test_client_json as json_files  # noqa: E402
import test_client_labels as labels  # noqa: E402
import test_client_make as make  # noqa: E402
import test_client_tables as tables  # noqa: E402
import track_model  # noqa: E402

groups = [tables.CLEAN, tables.WARNED, tables.AMBIGUOUS, formats.GOOD, formats.BAD]
groups += [checks.FLAWED, direction.SAID, labels.LABELLED]
groups += [cells.WARNED, cells.CLEAN, dot.WARNED, dot.CLEAN, dot.REFUSED]
groups += [graphml.LABELS, graphml.CLEAN, graphml.WARNED]
groups += [make.CLEAN, make.WARNED, json_files.CLEAN, json_files.WARNED]
files = [case[0] for group in groups for case in group.values()]
kept = [case.read_bytes() for case in sorted(HERE.glob("cases/*"))]
files += kept
text = "é,b\r\nb,𝄞\r\n"
files += [text.encode("utf-16"), text.encode("utf-32-be"), b"\xe9 \x80\r"]
files += [gzip.compress(text.encode()), lzma.compress(text.encode(), preset=0)]
# A zstd frame with one stored block.
files += [b"\x28\xb5\x2f\xfd\x20\x04\x21\0\0a b\n"]

scripts = [track_model.random_script(seed, 2 + seed, 120) for seed in range(16)]
scripts += ["\ufeffadd #1 # note\r\n\r\npath #1 #1", *kept]

for kind, seeds in {"reader": files, "track": scripts}.items():
    folder = Path(sys.argv[1], kind)
    folder.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(seeds):
        data = data.encode() if isinstance(data, str) else data
        (folder / str(number)).write_bytes(data)
