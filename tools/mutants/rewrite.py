"""Rewrites the checker's source so that one build holds every mutant, each behind a switch.

`crate::on(n)` is called only where mutant n would compute something else. It notes that, and says
whether n is the active one.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

# These print, count work or compare with the user's input. They decide no claim.
SKIPPED = {"statement.rs", "notation.rs", "limits.rs", "lines.rs", "list.rs", "rejection.rs", "verified.rs"}
METERING = re.compile(r"[\w.:\s]*\b(charge|charge_pass|afford|within|hold|held|pay)\(|[\w.()]+\.paid\(")
FLIPPED = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
NEIGHBOURS = {"is_lt": "is_le", "is_le": "is_lt", "is_gt": "is_ge", "is_ge": "is_gt"}


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    offset: int
    kind: str
    text: str


def source(node: Node | None) -> str:
    return node.text.decode() if node and node.text else ""


class Rewriter:
    def __init__(self, refused: set[Mutant]) -> None:
        self.mutants: list[Mutant] = []
        self.refused = refused
        self.file = ""

    def switch(self, node: Node, kind: str) -> str | None:
        mutant = Mutant(self.file, node.start_point.row + 1, node.end_byte, kind, " ".join(source(node).split())[:160])
        if mutant in self.refused:
            return None
        self.mutants.append(mutant)
        return f"crate::on({len(self.mutants) - 1})"

    def marked(self, on: str, code: str) -> str:
        """The marks let a compiler error be traced to its mutant."""
        return f"/*[{on[10:-1]}*/{code}/*{on[10:-1]}]*/"

    def children(self, node: Node) -> str:
        text, done, parts = node.text or b"", 0, []
        for child in node.children:
            parts += [text[done : child.start_byte - node.start_byte].decode(), self.visit(child)]
            done = child.end_byte - node.start_byte
        return "".join(parts) + text[done:].decode()

    def binary(self, node: Node) -> str:
        left, sign, right = node.children[0], source(node.child_by_field_name("operator")), node.children[-1]
        a, b = self.visit(left), self.visit(right)
        if sign in ("&&", "||"):
            for side, code in ((left, a), (right, b)):
                if source(side.child_by_field_name("operator")) != sign and (on := self.switch(side, "dropped")):
                    code = self.marked(on, f"(({code}) || {on})" if sign == "&&" else f"(({code}) && !{on})")
                    a, b = (code, b) if side == left else (a, code)
        elif sign in FLIPPED and (on := self.switch(node, f"{sign} to {FLIPPED[sign]}")):
            return self.marked(on, f"(match (&({a}), &({b})) {{ (x, y) => (*x {sign} *y) != (*x == *y && {on}) }})")
        elif sign in ("+", "-") and (on := self.switch(node, f"{sign} to {'-' if sign == '+' else '+'}")):
            other = "-" if sign == "+" else "+"
            return self.marked(on, f"(match ({a}, {b}) {{ (x, y) => if {on} {{ x {other} y }} else {{ x {sign} y }} }})")
        return f"{a} {sign} {b}"

    def call(self, node: Node) -> str:
        function, arguments = node.children[0], node.children[-1]
        method = source(function.child_by_field_name("field"))
        if source(function) == "require_":
            condition, *reason = [child for child in arguments.named_children if child.type != "line_comment"]
            code = self.visit(condition)
            if on := self.switch(condition, "not required"):
                code = self.marked(on, f"({code}) || {on}")
            return f"require!({code}, {', '.join(source(part) for part in reason)})"
        if method in (*NEIGHBOURS, "is_positive", "is_negative") and (on := self.switch(node, f"{method} takes its edge")):
            is_edge = "x.is_eq()" if method in NEIGHBOURS else "num_traits::Zero::is_zero(&x.abs())"
            return self.marked(on, f"(match &({self.visit(function.children[0])}) {{ x => x.{method}() != ({is_edge} && {on}) }})")
        if method == "all" and (on := self.switch(node, "all to first")):
            items = self.visit(function.children[0])
            return self.marked(on, f"({items}.map{self.visit(arguments)}.enumerate().all(|(k, x)| x || k > 0 && {on}))")
        return self.children(node)

    def visit(self, node: Node) -> str:
        if node.type in ("const_item", "array_type") or node.type == "mod_item" and "tests" in source(node)[:12]:
            return source(node)
        if node.type == "function_item" and source(node.child_by_field_name("name")).startswith(
            ("confirm_family", "confirm_same", "confirm_denominators")
        ):
            return source(node)
        if node.type in ("call_expression", "try_expression") and METERING.match(source(node)):
            return source(node)
        if node.type == "binary_expression":
            return self.binary(node)
        if node.type == "call_expression":
            return self.call(node)
        is_check = node.type == "expression_statement" and node.children[0].type == "try_expression"
        if is_check and not METERING.match(source(node)) and (on := self.switch(node, "error ignored")):
            code = self.visit(node.children[0].children[0])
            return self.marked(on, f"{{ let x = {code}; if x.is_err() && !{on} {{ x?; }} }}")
        return self.children(node)

    def rewrite(self, checker: Path, target: Path) -> None:
        parser = Parser(Language(tree_sitter_rust.language()))
        for path in sorted(checker.rglob("*.rs")):
            self.file, text = str(path.relative_to(checker)), path.read_text()
            if path.name not in SKIPPED:
                text = self.visit(parser.parse(text.replace("require!(", "require_(").encode()).root_node)
                text = text.replace("require_(", "require!(")
            (target / self.file).parent.mkdir(parents=True, exist_ok=True)
            (target / self.file).write_text(text)
