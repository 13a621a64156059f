// What a standalone solver can leave out of a declaration that it reaches. The runtime never computes a method's name
// or a `kind`, so a word that the reached code does not spell out cannot occur.
import type { ts } from "ts-morph";
import { tsMorph } from "../emit/ts-morph.js";

/** A class's method needs its name. A branch for one `kind` of object needs that kind, unless it only refuses. */
export function wordNeededBy(node: ts.Node): string | undefined {
  const { ts } = tsMorph();
  const { parent } = node;
  if ((ts.isMethodDeclaration(node) || ts.isAccessor(node)) && ts.isClassDeclaration(parent)) {
    return ts.isIdentifier(node.name) ? `.${node.name.text}` : undefined;
  }
  if (!ts.isStatement(node) || ts.isThrowStatement(node) || !leaves(node)) return undefined;
  if (ts.isIfStatement(parent)) return parent.thenStatement === node ? kindRequiredBy(parent.expression) : undefined;
  if (!ts.isCaseClause(parent) || parent.statements.length > 1) return undefined;
  const { clauses } = parent.parent;
  const before = clauses[clauses.indexOf(parent) - 1] as ts.CaseOrDefaultClause | undefined;
  return !before || leaves(before.statements.at(-1)) ? kindComparedWith(parent.expression) : undefined;
}

/** The word that a node brings into use: a member that it reads or that an interface asks for, or a string. */
export function wordUsedBy(node: ts.Node): string | undefined {
  const { ts } = tsMorph();
  if (ts.isStringLiteralLike(node)) {
    return ts.isLiteralTypeNode(node.parent) || kindComparedWith(node) ? undefined : node.text;
  }
  if (ts.isBindingElement(node)) return `.${(node.propertyName ?? node.name).getText()}`;
  const isNamed = ts.isPropertyAccessExpression(node) || ts.isMethodSignature(node) || ts.isPropertySignature(node);
  return isNamed ? `.${node.name.getText()}` : undefined;
}

/** A branch still leaves its function, so that the types after it narrow as they did. */
export function standInFor(node: ts.Node): string {
  return tsMorph().ts.isStatement(node) ? ' throw new Error("not in this solver");' : "";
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
