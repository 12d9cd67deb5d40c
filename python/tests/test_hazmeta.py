import io
import json
import os
import signal
import subprocess
import threading

import pandas as pd
import pytest

import hazmeta

pytestmark = pytest.mark.filterwarnings("ignore::hazmeta.HazmetaWarning")


def shell(*arguments):
    command = [hazmeta.find_executable(), *arguments]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", check=True
    ).stdout


def example(name, **options):
    return pd.read_csv(io.StringIO(shell("example", name)), **options)


def test_a_frame_gives_the_figures_of_the_command():
    prior = {"effect": "cauchy(0,0.37)"}
    fit = hazmeta.fit(example("oncology"), time_unit="months", prior=prior)
    expected = json.loads(
        shell(
            *("fit", "--example=oncology", "--anchor=within", "--format=json"),
            "--prior=effect=cauchy(0,0.37)",
        )
    )
    assert fit.hazard_ratio == hazmeta.Estimate(**expected["hazardRatio"])
    assert fit.paper_model.median == expected["paperModel"]["hazardRatio"]["median"]
    first = fit.trials.iloc[0]
    assert (first.treatment_y, first.treatment_n, first.control_y) == (5, 400, 2)
    assert first.own_lower < first.lower
    assert fit.trials.share.sum() == pytest.approx(1)


def test_an_index_of_names_gaps_and_three_decimals_are_read_as_meant():
    trials = pd.DataFrame(
        {
            "trial": ["Müller", "Müller", "<b>", "<b>"],
            "arm": ["drug", "placebo"] * 2,
            "n": 200,
            "y": [6, 2, 4, 1],
            "z": [50, 71, None, 22],
            "years": 1.125,
        }
    ).set_index("trial")
    fit = hazmeta.fit(trials, exclude=[], leave_one_out=False, margin=[1.3, 2])
    assert list(fit.trials.trial) == ["Müller", "<b>"]
    assert {arm["tau"] for arm in fit.raw["arms"]} == {1.125}
    assert [each["margin"] for each in fit.raw["margins"]] == [1.3, 2]


def test_a_result_shows_how_it_was_read_and_what_had_no_effect():
    fit = hazmeta.fit(example("oncology"), time_unit="months", title="Mine")
    assert any("Control arms: 'control'" in note for note in fit.notes)
    assert "--title changed nothing" in repr(fit)
    assert "--title changed nothing" in fit._repr_html_()


def test_problems_and_warnings_carry_their_code_and_place():
    trials = example("oncology")
    with pytest.warns(hazmeta.HazmetaWarning) as caught:
        fit = hazmeta.fit(trials, time_unit="months", prefer="ratio")
    assert [each.message.notice.code for each in caught] == ["setting-unused"]
    assert "<table" in fit._repr_html_()
    assert "--prefer changed nothing" in repr(fit)
    trials.loc[3, "y"] = 9999
    with pytest.raises(hazmeta.HazmetaError, match="9999") as refused:
        hazmeta.fit(trials)
    assert refused.value.problems[0].place.lines == (5,)
    with pytest.raises(hazmeta.HazmetaError) as refused:
        hazmeta.fit(example="programme")
    assert refused.value.problems[0].code == "several-outcomes"


def test_a_fit_that_does_not_converge_says_so():
    fit = hazmeta.fit(example="oncology", draws=10)
    assert not fit.converged
    assert "NOT CONVERGED" in repr(fit)


def test_adam_frames_give_the_safety_tables_and_leave_no_file(temporary, tmp_path):
    adsl = example("adsl", parse_dates=["TRTSDT", "TRTEDT", "EOSDT"])
    safety = hazmeta.safety([adsl, example("adae")], out=tmp_path / "report")
    assert "Herpes zoster" in list(safety.flagged.outcome)
    assert safety.table.equals(hazmeta.safety(example="programme").table)
    assert safety.tables["all-exposure"].rate_median[0] > 0
    assert not list(temporary.iterdir())
    for file in (tmp_path / "report").iterdir():
        assert b"Z1-0001" not in file.read_bytes()
    assert hazmeta.counts([adsl, example("adae")], outcome="Fall").n.sum() == 1080


def test_an_error_leaves_no_file(temporary):
    with pytest.raises(hazmeta.HazmetaError, match="Give ADAE"):
        hazmeta.fit(example("adsl"))
    assert not list(temporary.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="It sends a signal")
def test_an_interrupt_stops_the_tool_and_leaves_no_file(temporary):
    trials = example("oncology")
    # A shell's background job ignores this signal, so the test would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main = threading.main_thread().ident
    threading.Timer(1, signal.pthread_kill, [main, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        hazmeta.simulate(like=trials, replicates=100_000)
    assert not list(temporary.iterdir())
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_the_other_commands_give_their_tables(tmp_path):
    network = hazmeta.network(example="network", reference="Drug B")
    assert len(network.comparisons) == 15
    assert list(network.table.treatment) == list(network.hazard_ratios)
    grid = hazmeta.sensitivity(example="oncology", vary={"model": "common;random"})
    assert len(grid.table) == 2
    assert "Herpes zoster" in hazmeta.screen(example="programme").flagged
    assert list(hazmeta.fit(example="doses").table.name)[1] == "Dose 10"
    sizes = hazmeta.design(example="oncology", margin=3, events=[50, 200]).table
    assert list(sizes.events) == [50, 200]
    assert "n" in list(hazmeta.check(example="oncology").table.role)
    prior = hazmeta.map(example="historical", save=tmp_path / "prior.json")
    assert "event.mean" in list(prior.table.parameter)
    assert (tmp_path / "prior.json").is_file()
    study = hazmeta.simulate("oncology", replicates=2, scenarios=1)
    assert set(study.table.replicates) == {2}


def test_a_review_verifies_until_it_is_edited(tmp_path):
    plan, report = tmp_path / "plan.toml", tmp_path / "report"
    plan.write_text("example = 'oncology'\n[[analysis]]\nname = 'Main'\n")
    assert list(hazmeta.review(plan, out=report).table.name) == ["Main"]
    assert hazmeta.verify(report)
    (report / "report.html").unlink()
    assert hazmeta.verify(report).differences == ["report.html is missing"]


def test_a_missing_executable_says_how_to_get_it(monkeypatch, tmp_path):
    found = hazmeta.find_executable()
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("HAZMETA", raising=False)
    with pytest.raises(hazmeta.HazmetaError, match=r"not found\. Unpack the"):
        hazmeta.fit(example="oncology")
    monkeypatch.setenv("HAZMETA", str(tmp_path))
    with pytest.raises(hazmeta.HazmetaError, match="There is no hazmeta at"):
        hazmeta.find_executable()
    hazmeta.set_executable(found)
    try:
        assert hazmeta.find_executable() == found
    finally:
        hazmeta.set_executable(None)
