"""boundbook as it is installed, away from its checkout.

Each install is a new environment, which borrows only its dependencies from the running one.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import sync_playwright

from tests.support.browser import Tab, served
from tests.support.command import Command
from tests.support.needs import need

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
SHIPPED = ("src/boundbook/", "catalog/", "dashboard/", "migrations/", "solvers/")
NAMESAKES = ("catalog.py", "dashboard.py", "migrations/env.py", "solvers/__init__.py")
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("BOUNDBOOK_DB", "PYTHONPATH", "VIRTUAL_ENV") and not name.startswith("GIT_")
}


def call(*command, **options):
    options = {"env": ENVIRONMENT, "capture_output": True, "encoding": "utf-8"} | options
    return subprocess.run(list(map(str, command)), **options)


def succeed(*command, **options):
    result = call(*command, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def uv(*arguments):
    """The one that bootstrap.py started, which as a rule has cached what the build needs."""
    program = need(os.environ.get("UV") or shutil.which("uv"), "uv")
    if call(program, "--offline", *arguments).returncode:
        succeed(program, *arguments)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it is now, committed to a repository of its own."""
    git = need((ROOT / ".git").exists() and shutil.which("git"), "a git checkout")
    folder = tmp_path_factory.mktemp("repository")
    listed = succeed(git, "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file() or (ROOT / name).is_symlink():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name, follow_symlinks=False)
    isolated = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "As it is"]):
        succeed(git, *arguments, cwd=folder, env=ENVIRONMENT | isolated)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Built by way of the source archive."""
    folder = tmp_path_factory.mktemp("dist")
    uv("build", "--python", sys.executable, "--out-dir", folder, repository)
    (built,) = folder.glob("*.whl")
    return built


class Install:
    def __init__(self, folder, requirement, *options):
        succeed(sys.executable, "-m", "venv", "--without-pip", folder)
        paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
        self.folder, self.packages = folder, Path(paths["purelib"])
        self.python = shutil.which("python", path=paths["scripts"])
        uv("pip", "install", "--python", self.python, "--no-deps", *options, requirement)
        self.program = shutil.which("boundbook", path=paths["scripts"])
        # A folder that is named in this way has its own .pth files ignored, and so our checkout.
        (self.packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    def command(self, folder, prefix=()):
        cli = Command(folder, [*prefix, self.program])
        cli.environment = dict(ENVIRONMENT)
        return cli


def files_in(folder):
    names = {file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file()}
    return {name for name in names if "__pycache__" not in name and ".dist-info/" not in name}


def shipped_files(repository):
    """Under the names that they have when installed."""
    ours = (name for name in files_in(repository) if name.startswith(SHIPPED))
    return {f"boundbook/{name.removeprefix('src/boundbook/')}" for name in ours}


def write_namesakes(folder):
    for name in NAMESAKES:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("raise SystemExit('the wrong module')")


def heeding_permissions():
    """What to put before a command, since root may otherwise write anywhere."""
    need(os.name == "posix", "permissions on folders")
    if os.geteuid():
        return []
    setpriv = need(shutil.which("setpriv"), "setpriv, or another user than root")
    return [setpriv, "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


@pytest.fixture
def read_only(wheel, tmp_path):
    # Copies, since a link would share its permissions with uv's cache.
    install = Install(tmp_path / "réad only", wheel, "--link-mode=copy", "--compile-bytecode")
    succeed("chmod", "-R", "a-w", install.folder)
    yield install
    succeed("chmod", "-R", "u+w", install.folder)


def test_the_wheel_holds_every_file_of_the_packages_and_no_other(repository, wheel):
    with ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert names == shipped_files(repository)


def test_a_git_url_installs_the_same(repository, tmp_path):
    install = Install(tmp_path / "venv", f"git+{repository.as_uri()}")
    assert files_in(install.packages) - {"dependencies.pth"} == shipped_files(repository)
    write_namesakes(tmp_path / "work")
    demo = install.command(tmp_path / "work").rows("demo")
    assert {row["problem"] for row in demo} > {"clique"}


def test_a_read_only_install_works_among_the_users_own_modules(read_only, chromium, tmp_path):
    prefix, folder = heeding_permissions(), tmp_path / "work"
    probe = "import boundbook, os; os.mkdir(os.path.join(boundbook.__path__[0], 'new'))"
    refusal = call(*prefix, read_only.python, "-c", probe, cwd=tmp_path).stderr
    assert "PermissionError" in refusal
    assert str(read_only.packages) in refusal

    write_namesakes(folder)
    (folder / "solvers" / "mine.py").write_text("def solve(graph):\n    return graph.edges[0]")
    (folder / "paw.csv").write_text("source,target\na,b\nb,c\nc,a\nc,d\n")
    cli = read_only.command(folder, prefix)

    assert {row["problem"] for row in cli.rows("--db", "boundbook.db", "demo")} > {"clique"}
    cli("import", "paw.csv")
    solvers = ("--solver=auto", "--solver=networkx", "--solver=solvers/mine.py:solve")
    runs = cli.rows("run", "--problem=clique", "--graphs=paw", *solvers)
    assert [run["lower"] for run in runs] == [3, 3, 2]
    with served(cli) as server, sync_playwright() as playwright:
        tab = Tab(playwright.chromium.launch(executable_path=chromium).new_page(), server.url)
        tab.open("run", id=runs[0]["run_id"])
        tab.expect_heading("paw")
        tab.figure("network")
