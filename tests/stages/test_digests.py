import grimp

from bci_classics.stages.digests import PACKAGE, with_imports


def file_of(module):
    path = PACKAGE.parent.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def test_no_import_that_a_parser_finds_is_missed():
    graph = grimp.build_graph("bci_classics", cache_dir=None)
    assert len(graph.modules) > 100
    for module in graph.modules:
        imported = {file_of(name) for name in graph.find_modules_directly_imported_by(module)}
        assert imported <= with_imports([file_of(module)]), module
