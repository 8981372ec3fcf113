import json
import os
import subprocess
import sys
from contextlib import ExitStack

import numpy as np
import psutil
import pytest

from seismo import Monitor, Scenario, liquefaction, write_curve
from seismo.examples import LOOSE_SAND, noisy_curve
from seismo.formats.source import Source
from seismo.project import survey
from seismo.project.sites import Folder, Uploads, read_manifest
from seismo.project.store import Project
from seismo.project.summary import Summary
from seismo.project.survey import run_survey

GROUND = [LOOSE_SAND.replace(vs=LOOSE_SAND.vs * (1 + 0.05 * n)) for n in range(10)]
QUAKE = Scenario(0.2, 7.5, 1.5)


@pytest.fixture
def line(tmp_path):
    rows = ["Site,Chainage (ft),lon,lat,Curve,water table"]
    for n, profile in enumerate(GROUND):
        write_curve(noisy_curve(profile, n), tmp_path / f"s{n}.csv")
        rows.append(f"=S{n},{100 * n},139.0{n},37.9,s{n}.csv,{40 if n == 1 else ''}")
    (tmp_path / "bad.csv").write_text("frequency,velocity\n5,-1")
    rows += ["lost,1000,,,nothing.csv,", "bad,1100,,,bad.csv,", "typo,far,,,s0.csv,"]
    (tmp_path / "manifest.csv").write_text("\n".join(rows))
    return read_manifest(tmp_path / "manifest.csv"), Folder(tmp_path)


def test_bad_sites_are_reported_and_the_rest_finish(line):
    results = run_survey(*line)
    np.testing.assert_allclose(
        [r.profile.average_vs(10) for r in results[:10]], [p.average_vs(10) for p in GROUND], rtol=0.06
    )
    assert [
        "nothing.csv" in results[10].error,
        "bad.csv, line 2" in results[11].error,
        "line 14" in results[12].error,
    ] == [True] * 3
    summary = Summary(results, QUAKE)
    rows, features = summary.rows(), json.loads(summary.geojson())["features"]
    assert (rows[0]["lpi"], rows[1]["lpi"], rows[2]["chainage"]) == (
        liquefaction(results[0].profile, QUAKE).lpi,
        0,
        pytest.approx(60.96),
    )
    assert (
        features[3]["geometry"]["coordinates"] == [139.03, 37.9]
        and features[10]["geometry"] is features[10]["properties"]["vs30"] is None
    )
    assert np.diff(summary.plan()[0][:2]) == pytest.approx(877, rel=0.01)
    vs, safety = summary.sections(np.array([0.5, 3, 200]))
    assert (
        np.isfinite(vs).tolist()[1] == [True] * 10 + [False] * 3 and np.isnan(vs[2]).all() and np.isnan(safety[0]).all()
    )


def test_an_interrupted_survey_resumes_without_repeating_work(line, tmp_path, monkeypatch):
    cache, solved, solve = Project(tmp_path / "cache"), [], survey._solve
    monkeypatch.setattr(survey, "_solve", lambda task: solved.append(task.site.name) or solve(task))
    sites, monitor = line[0][:5], Monitor(lambda fraction, *_: fraction > 0.5 and monitor.cancel())
    assert len(run_survey(sites, line[1], cache=cache, workers=1, monitor=monitor)) == 3
    write_curve(noisy_curve(GROUND[9]), tmp_path / "s0.csv")
    assert len(run_survey(sites, line[1], cache=cache, workers=1)) == 5
    assert solved == ["=S0", "=S1", "=S2", "=S0", "=S3", "=S4"]


def test_sites_with_records_and_windows_of_one_file(data):
    manifest = (
        "site;x;y;records;curve;window\nA;0;0;wghs/[6-9].dat|wghs/10.dat;;\nB;30;40;;garner_valley/garner_valley.csv;30"
    )
    summary = Summary(run_survey(read_manifest(Source("m.csv", manifest.encode())), Folder(data), workers=1))
    assert summary.chainage().tolist() == [0, 50]
    assert [result.profile.average_vs(10) for result in summary.results] == pytest.approx([200, 180], rel=0.08)


def test_uploads_never_reach_the_disk(tmp_path):
    write_curve(noisy_curve(), tmp_path / "secret.csv")
    (result,) = run_survey(
        read_manifest(Source("m.csv", f"chainage,curve\n0,{tmp_path / 'secret.csv'}".encode())), Uploads({})
    )
    assert "No file matches" in result.error


def test_a_cluster_that_loses_a_worker_gives_the_same_numbers(line, tmp_path, wait_for):
    import distributed

    (elsewhere := tmp_path / "elsewhere").mkdir()
    with ExitStack() as stack:

        def start(program, *arguments):
            command = [
                sys.executable,
                "-m",
                f"distributed.cli.dask_{program}",
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
                *arguments,
            ]
            process = stack.enter_context(
                subprocess.Popen(
                    command,
                    cwd=elsewhere,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(elsewhere)},
                )
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", "address.json")
        described = elsewhere / "address.json"
        address = json.loads(
            wait_for(
                lambda: described.exists() and described.read_text().rstrip().endswith("}") and described.read_text()
            )
        )["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        assert all(
            c.laddr.ip == "127.0.0.1"
            for worker in workers
            for c in psutil.Process(worker.pid).net_connections()
            if c.status == "LISTEN"
        )
        remote = run_survey(
            *line, scheduler=address, monitor=Monitor(lambda fraction, *_: fraction > 0.3 and workers[0].kill())
        )
        assert workers[0].wait(10) != 0
    assert [(r.profile, r.error) for r in remote] == [(r.profile, r.error) for r in run_survey(*line, workers=1)]
