"""The command, and the life of its server."""

import signal
import socket

import psutil
import pytest

from boundbook.catalog.storage.opening import open_database
from tests.support.browser import served
from tests.support.campaigns import AWKWARD, CYCLE
from tests.support.graphs import random_graph, solve, store
from tests.support.postgresql import PASSWORD
from tests.support.records import Records


def solved(records, name, graph):
    value, solution = (context := solve("clique", "auto", graph)).value, context.solution
    steps = [(0.01, 1, graph.n), (0.5, value, value)]
    return records.run(records.graph(name, graph), value, value, solution=solution, steps=steps)


def test_an_empty_dashboard_fills_among_the_users_own_modules(cli, tmp_path, new_tab):
    """It says what to type, follows a database that comes, goes and is made anew, and ends."""
    open_database(tmp_path / "boundbook-demo.db").close()
    for name in ("catalog.py", "dashboard.py", "solvers/__init__.py", "streamlit.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("raise SystemExit('the wrong module')")
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_text('[server]\nbaseUrlPath = "elsewhere"')
    with served(cli) as server:
        process = psutil.Process(server.pid)
        listening = [c.laddr for c in process.net_connections() if c.status == psutil.CONN_LISTEN]
        tab = new_tab(server)
        tab.open("runs")
        tab.expect_text("boundbook import")
        tab.expect_text("boundbook --db boundbook-demo.db dashboard")
        assert "no such database" in server.stderr.readline()
        assert "--db boundbook-demo.db dashboard" in server.stderr.readline()
        assert not (tmp_path / "boundbook.db").exists()
        assert {address.ip for address in listening} <= {"127.0.0.1"}
        assert server.url == f"http://127.0.0.1:{server.port}"
        with open_database(tmp_path / "boundbook.db") as database:
            run_id = solved(Records(database), "first", random_graph(20, 0.5))
        tab.expect_rows("runs", 1)
        tab.page.get_by_role("link", name=run_id[:8]).click()
        tab.expect_heading("first")
        assert "upper bound" in tab.figure("bounds").inner_text()

        tab.visit("runs")
        for file in tmp_path.glob("boundbook.db*"):
            file.unlink()
        tab.expect_text("There is no database boundbook.db")
        with open_database(tmp_path / "boundbook.db") as database:
            solved(Records(database), "second", random_graph(21, 0.5))
        tab.expect_text("second")
        assert tab.column("runs", "graph") == ["second"]
        assert not process.children()
    assert server.returncode == 130
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", server.port))


def test_a_password_reaches_no_page_and_no_process_list(cli, postgresql, new_tab):
    cli.environment["BOUNDBOOK_DB"] = location = postgresql.new_database()
    with open_database(location) as database:
        run_id = solved(Records(database), "remote", random_graph(20, 0.5))
    with served(cli, database="") as server:
        process, tab = psutil.Process(server.pid), new_tab(server)
        seen = [server.greeting, *process.cmdline()]
        tab.page.on("websocket", lambda s: s.on("framereceived", lambda f: seen.append(str(f))))
        tab.open()
        tab.page.get_by_role("link", name=run_id[:8]).click()
        tab.expect_heading("remote")
        tab.figure("network")
        assert not process.children()
        server.send_signal(signal.SIGTERM)
        server.wait(60)
    assert any("remote" in each for each in seen)
    assert not any(PASSWORD in each for each in seen)


def test_a_port_in_use_is_refused_with_advice(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = cli("dashboard", "--port", port, status=1).stderr
    assert f"port {port}" in message
    assert "--port" in message


def test_two_commands_share_a_campaign_while_a_page_is_open(cli, database, tmp_path, new_tab):
    store(database, cycle=CYCLE)
    arguments = ["run", "--problem=clique", "--graphs=*", f"--solver={AWKWARD}:edge"]
    arguments += ["--set=nap=0.1", f"--set=tally={tmp_path / 'tally'}", "--format=json"]
    arguments += [f"--seed={seed}" for seed in range(20)]
    with served(cli) as server:
        tab = new_tab(server)
        tab.open("runs")
        commands = [cli.start(*arguments) for _ in range(2)]
        first, second = (command.communicate()[0] for command in commands)
        assert [command.returncode for command in commands] == [0, 0]
        tab.expect_rows("runs", 20)
    assert first == second
    assert sorted(map(int, (tmp_path / "tally").read_text().split())) == list(range(20))
