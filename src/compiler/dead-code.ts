// What a standalone solver can leave out of a declaration that it reaches. The runtime never computes a method's name
// or a `kind`, so a word that the reached code does not spell out cannot occur.
import type { ts } from "ts-morph";
import { tsMorph } from "../emit/ts-morph.js";

/** The function that makes the error which stands in for a branch. */
export const LEFT_OUT = "leftOut";

/** The optional methods of the runtime's own interfaces. Those in its top-level files are for users to call. */
export function optionalMethods(program: ts.Program): Set<string> {
  const { ts } = tsMorph();
  const methods = program
    .getSourceFiles()
    .filter(({ fileName }) => /^\/runtime\/.+\//.test(fileName))
    .flatMap(({ statements }) => statements.filter(ts.isInterfaceDeclaration))
    .flatMap(({ members }) => members.filter(ts.isMethodSignature));
  return new Set(methods.filter(({ questionToken }) => questionToken).map(({ name }) => name.getText()));
}

/** A method needs its name. A branch for one `kind` of object needs that kind, unless it only refuses. */
export function wordNeededBy(node: ts.Node, optional: ReadonlySet<string>): string | undefined {
  const { ts } = tsMorph();
  const { parent } = node;
  if (ts.isArrowFunction(node) && ts.isPropertyAssignment(parent)) {
    return optional.has(parent.name.getText()) ? `.${parent.name.getText()}` : undefined;
  }
  const isInClass = (ts.isMethodDeclaration(node) || ts.isAccessor(node)) && ts.isClassDeclaration(parent);
  if (isInClass || (ts.isMethodSignature(node) && !node.questionToken)) {
    return ts.isIdentifier(node.name) ? `.${node.name.text}` : undefined;
  }
  if (!ts.isStatement(node) || ts.isThrowStatement(node) || !leaves(node)) return undefined;
  if (ts.isIfStatement(parent)) return parent.thenStatement === node ? kindRequiredBy(parent.expression) : undefined;
  if (!ts.isCaseClause(parent) || parent.statements.length > 1) return undefined;
  const { clauses } = parent.parent;
  const before = clauses[clauses.indexOf(parent) - 1] as ts.CaseOrDefaultClause | undefined;
  return !before || leaves(before.statements.at(-1)) ? kindComparedWith(parent.expression) : undefined;
}

/** The word that a node brings into use: a string, or a member that it reads, gives to an object or asks of one. */
export function wordUsedBy(node: ts.Node, optional: ReadonlySet<string>): string | undefined {
  const { ts } = tsMorph();
  if (ts.isStringLiteralLike(node)) {
    return ts.isLiteralTypeNode(node.parent) || kindComparedWith(node) ? undefined : node.text;
  }
  if (ts.isBindingElement(node)) return `.${(node.propertyName ?? node.name).getText()}`;
  if (ts.isPropertyAssignment(node) && wordNeededBy(node.initializer, optional)) return undefined;
  const isNamed =
    ts.isPropertyAccessExpression(node) || ts.isPropertySignature(node) || ts.isObjectLiteralExpression(node.parent);
  const name = isNamed ? (node as ts.NamedDeclaration).name : undefined;
  return name && `.${name.getText()}`;
}

/** A branch still leaves its function, so that the types after it narrow as they did. */
export function standInFor(node: ts.Node): string {
  const { ts } = tsMorph();
  if (ts.isArrowFunction(node)) return " undefined";
  return ts.isStatement(node) ? ` throw ${LEFT_OUT}();` : "";
}

/** Whether a statement ends by leaving its function. */
function leaves(statement: ts.Statement | undefined): boolean {
  const { ts } = tsMorph();
  if (!statement) return false;
  if (ts.isBlock(statement)) return leaves(statement.statements.at(-1));
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement);
}

/** From a test such as `matrix.kind === "band" && ...`. */
function kindRequiredBy(test: ts.Expression): string | undefined {
  const { ts } = tsMorph();
  if (!ts.isBinaryExpression(test)) return undefined;
  const { kind } = test.operatorToken;
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return kindRequiredBy(test.left);
  return kind === ts.SyntaxKind.EqualsEqualsEqualsToken ? kindComparedWith(test.right) : undefined;
}

/** The text of a string that is compared with some `.kind`, by an operator or as a case. */
function kindComparedWith(node: ts.Node): string | undefined {
  const { ts } = tsMorph();
  if (!ts.isStringLiteral(node)) return undefined;
  const { parent } = node;
  const isEquality = ts.isBinaryExpression(parent) && /^[=!]==$/.test(parent.operatorToken.getText());
  const subject = isEquality ? parent.left : ts.isCaseClause(parent) ? parent.parent.parent.expression : undefined;
  return subject && ts.isPropertyAccessExpression(subject) && subject.name.text === "kind" ? node.text : undefined;
}
