import type { ts } from "ts-morph";
import { tsMorph } from "../emit/ts-morph.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Turns the `private` members of a module's classes into `#` members, which stay private in JavaScript and minify. */
export function withPrivateNames(text: string): string {
  const { ts } = tsMorph();
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.ES2022, true);
  const edits = file.statements.filter(ts.isClassDeclaration).flatMap(classEdits);
  edits.sort((a, b) => a.start - b.start);
  const edited = edits.map((edit, k) => text.slice(edits[k - 1]?.end ?? 0, edit.start) + edit.text);
  return edited.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

function classEdits(declaration: ts.ClassDeclaration): Edit[] {
  const { ts } = tsMorph();
  const edits: Edit[] = [];
  const names = new Set<string>();
  const insert = (at: number, text: string) => edits.push({ start: at, end: at, text });
  const privateKeyword = (node: ts.Node) =>
    ts.canHaveModifiers(node) ? node.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword) : undefined;

  for (const member of declaration.members) {
    const keyword = privateKeyword(member);
    if (keyword && member.name) {
      names.add(member.name.getText());
      edits.push({ start: keyword.getStart(), end: keyword.end + 1, text: "" });
      insert(member.name.getStart(), "#");
    }
    if (!ts.isConstructorDeclaration(member) || !member.body) continue;
    // A parameter cannot declare a `#` field, so the field and its assignment are written out.
    const superCall = member.body.statements.find((statement) => statement.getText().startsWith("super("));
    for (const parameter of member.parameters.filter(privateKeyword)) {
      const name = parameter.name.getText();
      const type = parameter.type ? `${parameter.questionToken ? "?" : ""}: ${parameter.type.getText()}` : "";
      names.add(name);
      insert(declaration.members.pos, `\n  #${name}${type};`);
      edits.push({ start: parameter.getStart(), end: parameter.name.getStart(), text: "" });
      insert(superCall?.end ?? member.body.statements.pos, `\n    this.#${name} = ${name};`);
    }
  }

  const isThis = (node?: ts.Node) => node?.kind === ts.SyntaxKind.ThisKeyword;
  const fieldOf = ({ propertyName, name }: ts.BindingElement) => (propertyName ?? name).getText();
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && isThis(node.expression) && names.has(node.name.text)) {
      insert(node.name.getStart(), "#");
    } else if (ts.isVariableDeclaration(node) && isThis(node.initializer) && ts.isObjectBindingPattern(node.name)) {
      // Nor can a pattern name one.
      const { elements } = node.name;
      const shared = elements.filter((element) => !names.has(fieldOf(element))).map((element) => element.getText());
      const own = elements
        .filter((element) => names.has(fieldOf(element)))
        .map((element) => `${element.name.getText()} = this.#${fieldOf(element)}`);
      const text = [...(shared.length > 0 ? [`{ ${shared.join(", ")} } = this`] : []), ...own].join(", ");
      edits.push({ start: node.getStart(), end: node.end, text });
    }
    node.forEachChild(visit);
  };
  visit(declaration);
  return edits;
}
