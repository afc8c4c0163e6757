# SPDX-License-Identifier: GPL-2.0-only
# For ns-3's test.py: the command, whether to run it, and whether to run it under valgrind.
# test.py reads this file as text, and cannot read annotations.

cpp_examples = [
    ("aoi-static", "True", "True"),
    ("aoi-join-leave", "True", "False"),
    ("aoi-near-far", "True", "False"),
    ("aoi-custom-policy", "True", "False"),
    ("aoi-wifi-udp", "True", "False"),
    ("aoi-vehicles", "True", "False"),
    ("aoi-gateways", "True", "False"),
    ("aoi-radio", "True", "False"),
    ("aoi-queues", "True", "False"),
    ("aoi-relay", "True", "False"),
    ("aoi-stale", "True", "False"),
]
python_examples = []  # type: list[tuple[str, str]]
