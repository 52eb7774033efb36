"""Request rates of xref serve on loopback, as shares of the rate of /healthz. Needs wrk, and Linux for the memory."""

import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from common import XREF, callouts, verdict

SCRIPT = """
local requests, at = {}, 0
init = function(args)
  for path in io.lines(args[1]) do requests[#requests + 1] = wrk.format("GET", path) end
  at = tonumber(args[2])
end
request = function() at = at + 1; return requests[at % #requests + 1] end
"""
ROUTES = {"healthz": "/healthz?q=", "api": "/api/v1/convert?q=", "page": "/?q="}
ROUNDS, SECONDS = 15, 2  # many short rounds, since a shared machine changes speed


def workers_mb(server):
    children = Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
    return sum(int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) for pid in children) / 1e3


def rate(address, folder, route, offset):
    command = [
        "wrk",
        "-t1",
        "-c8",
        f"-d{SECONDS}s",
        "-s",
        f"{folder}/varied.lua",
        address,
        "--",
        f"{folder}/{route}",
        str(offset),
    ]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if "Non-2xx" in report or "Socket errors" in report:
        sys.exit(f"Errors under load:\n{report}")
    return float(re.search(r"Requests/sec:\s+([\d.]+)", report)[1])


if not shutil.which("wrk"):
    sys.exit("This benchmark needs wrk.")
with (
    TemporaryDirectory() as folder,
    subprocess.Popen([XREF, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server,
):
    try:
        address = server.stdout.readline().strip()
        Path(folder, "varied.lua").write_text(SCRIPT)
        queries = [quote(text) for text in callouts(100_000)]
        for route, path in ROUTES.items():
            Path(folder, route).write_text("\n".join(path + query for query in queries))
        rounds = []
        for number in range(ROUNDS):
            rounds.append({route: rate(address, folder, route, number * 6_500) for route in ROUTES})
            print({route: round(value) for route, value in rounds[-1].items()}, f"workers {workers_mb(server):.0f} MB")
    finally:
        server.terminate()
shares = {route: statistics.median(rates[route] / rates["healthz"] for rates in rounds) for route in ROUTES}
sys.exit(not (verdict("API", shares["api"], at_least=0.6) & verdict("result page", shares["page"], at_least=0.3)))
