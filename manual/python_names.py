"""A page of the Python package's public names, from its sources: nothing need be built."""

import ast
import re
from pathlib import Path


def prose(docstring: str | None) -> str:
    """Arguments become a list, and examples blocks of code."""
    paragraphs = []
    for paragraph in (docstring or "").split("\n\n"):
        if paragraph.startswith(">>>"):
            paragraph = f"```pycon\n{paragraph}\n```"
        elif paragraph.startswith("Args:\n"):
            paragraph = re.sub(r"(?m)^    (\*{0,2}\w+):", r"- `\1`:", paragraph.split("\n", 1)[1])
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def entry(level: int, name: str, declaration: str, docstring: str | None) -> str:
    code = f"```python\n{declaration}\n```\n\n" if declaration else ""
    return f"{'#' * level} {name}\n\n{code}{prose(docstring)}\n\n"


def declaration_of(function: ast.FunctionDef, name: str) -> str:
    result = ast.unparse(function.returns) if function.returns else "None"
    if any(ast.unparse(decorator) == "property" for decorator in function.decorator_list):
        return f"{name}: {result}"
    arguments = re.sub(r"^(self|cls)(, |$)", "", ast.unparse(function.args))
    return f"{name}({arguments})" + ("" if function.name == "__init__" else f" -> {result}")


def members_of(owner: ast.ClassDef) -> str:
    text = ""
    for node, after in zip(owner.body, [*owner.body[1:], None]):
        if isinstance(node, ast.FunctionDef) and node.name == "__init__":
            if docstring := ast.get_docstring(node):
                text += entry(3, f"{owner.name}()", declaration_of(node, owner.name), docstring)
        elif isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            text += entry(3, f"{owner.name}.{node.name}", declaration_of(node, node.name),
                          ast.get_docstring(node))
        elif isinstance(node, ast.AnnAssign) and (name := ast.unparse(node.target))[0] != "_":
            remark = ast.literal_eval(after.value) if isinstance(after, ast.Expr) else None
            text += entry(3, f"{owner.name}.{name}", f"{name}: {ast.unparse(node.annotation)}",
                          remark and re.sub(r"\n +", "\n", remark))
    return text


def python_page(package: Path) -> str:
    modules = {file.name: ast.parse(file.read_text()) for file in sorted(package.glob("*.py"))}
    definitions = {node.name: node for module in modules.values() for node in module.body
                   if isinstance(node, ast.ClassDef | ast.FunctionDef)}
    public = next(ast.literal_eval(node.value) for node in modules["__init__.py"].body
                  if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__")
    text = entry(1, "Remanence for Python", "", ast.get_docstring(modules["__init__.py"]))
    for name in public:
        node = definitions[name]
        if isinstance(node, ast.FunctionDef):
            text += entry(2, name, declaration_of(node, name), ast.get_docstring(node))
        else:
            bases = ", ".join(map(ast.unparse, node.bases))
            text += entry(2, name, bases and f"class {name}({bases})", ast.get_docstring(node))
            text += members_of(node)
    return text
