import type { ts } from "ts-morph";
import { tsMorph } from "../emit/ts-morph.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

type Member = ts.PropertyDeclaration | ts.MethodDeclaration | ts.AccessorDeclaration | ts.ParameterDeclaration;

/**
 * Turns the members that only their own class can use into `#` members, which stay private in JavaScript and minify.
 * Other fields that the constructor sets are only declared, so that each is written once.
 */
export function withPrivateNames(text: string): string {
  const { ts } = tsMorph();
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.ES2022, true);
  const classes = file.statements.filter(ts.isClassDeclaration);
  const bases = new Set(classes.map(baseOf));
  const edits = classes.flatMap((own) => classEdits(own, !baseOf(own) && !bases.has(own.name?.text)));
  edits.sort((a, b) => a.start - b.start);
  const edited = edits.map((edit, k) => text.slice(edits[k - 1]?.end ?? 0, edit.start) + edit.text);
  return edited.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

function baseOf({ heritageClauses }: ts.ClassDeclaration): string | undefined {
  const clause = heritageClauses?.find(({ token }) => token === tsMorph().ts.SyntaxKind.ExtendsKeyword);
  return clause?.types[0].expression.getText();
}

/** In a class that `isAlone`, with neither base nor heir, `protected` means private. */
function classEdits(declaration: ts.ClassDeclaration, isAlone: boolean): Edit[] {
  const { ts } = tsMorph();
  const isHiding = (word: string) => word === "private" || (isAlone && word === "protected");
  const { accesses, patterns, read } = usesOfThis(declaration);
  const creator = declaration.members.find(ts.isConstructorDeclaration);
  const members = [
    ...(creator?.parameters.filter(({ modifiers }) => modifiers) ?? []),
    ...declaration.members.filter((member) => member.name),
  ] as Member[];
  const wordsOf = ({ modifiers }: Member) => modifiers?.map((modifier) => modifier.getText()) ?? [];
  // One whose readers were left out turns public, or the compiler would call it unused.
  const hidden = new Set(
    members
      .filter((member) => wordsOf(member).some(isHiding))
      .map(({ name }) => name.getText())
      .filter((name) => read.has(name)),
  );
  const spelled = (name: string) => (hidden.has(name) ? `#${name}` : name);
  const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
  const replace = (node: ts.Node, text: string): Edit => ({ start: node.getStart(), end: node.end, text });

  const declarations = members.flatMap((member): Edit[] => {
    const name = member.name.getText();
    const isSetLater = ts.isParameter(member) || (ts.isPropertyDeclaration(member) && isSetByConstructor(member));
    const kept = wordsOf(member).filter((word) => !isHiding(word));
    const span = { start: member.getStart(), end: member.name.end };
    const rest = member
      .getSourceFile()
      .text.slice(member.modifiers?.end ?? span.start, member.name.getStart())
      .trimStart();
    const head = [...(isSetLater && !hidden.has(name) ? ["declare"] : []), ...kept, rest + spelled(name)].join(" ");
    if (!ts.isParameter(member)) return [{ ...span, text: head }];
    // A parameter cannot declare such a field, so the field and its assignment are written out.
    const { statements } = creator!.body!;
    const superCall = statements.find((statement) => statement.getText().startsWith("super("));
    const type = member.type ? `${member.questionToken ? "?" : ""}: ${member.type.getText()}` : "";
    return [
      insert(declaration.members.pos, `\n  ${head}${type};`),
      { ...span, text: name },
      insert(superCall?.end ?? statements.pos, `\n    this.${spelled(name)} = ${name};`),
    ];
  });
  // Nor can a pattern name a `#` field.
  const unpackings = patterns.map(({ elements, parent }) => {
    const open = elements.filter((element) => !hidden.has(fieldOf(element))).map((element) => element.getText());
    const own = elements
      .filter((element) => hidden.has(fieldOf(element)))
      .map((element) => `${element.name.getText()} = this.#${fieldOf(element)}`);
    return replace(parent, [...(open.length > 0 ? [`{ ${open.join(", ")} } = this`] : []), ...own].join(", "));
  });
  return [...declarations, ...unpackings, ...accesses.map((name) => replace(name, spelled(name.text)))];
}

function isSetByConstructor({ initializer, questionToken, exclamationToken }: ts.PropertyDeclaration): boolean {
  return !initializer && !questionToken && !exclamationToken;
}

function isThis(node?: ts.Node): boolean {
  return node?.kind === tsMorph().ts.SyntaxKind.ThisKeyword;
}

function fieldOf({ propertyName, name }: ts.BindingElement): string {
  return (propertyName ?? name).getText();
}

/** Each `this.name`, each `{ names } = this`, and the names that are not only assigned to. */
function usesOfThis(declaration: ts.ClassDeclaration) {
  const { ts } = tsMorph();
  const accesses: ts.MemberName[] = [];
  const patterns: ts.ObjectBindingPattern[] = [];
  const read = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && isThis(node.expression)) {
      const { parent, name } = node;
      accesses.push(name);
      const isSet = ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.getText() === "=";
      if (!isSet) read.add(name.text);
    } else if (ts.isVariableDeclaration(node) && isThis(node.initializer) && ts.isObjectBindingPattern(node.name)) {
      patterns.push(node.name);
      for (const element of node.name.elements) read.add(fieldOf(element));
    }
    node.forEachChild(visit);
  };
  visit(declaration);
  return { accesses, patterns, read };
}
