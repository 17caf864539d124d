import { didYouMean, listWords } from "../../base/suggest.ts";
import { FUNCTIONS, VARIABLES } from "./built-ins.ts";
import type { FormulaGraph } from "./graph.ts";
import { Op } from "./operations.ts";
import type { Term } from "./term.ts";
import { type Reject, type Token, tokenize } from "./tokens.ts";

const FORMULA_LENGTH_LIMIT = 100_000;
const FORMULA_DEPTH_LIMIT = 200;

/** The user's own names. */
export interface Names {
  /** May reject a name that exists but cannot be used here. */
  find(name: string, reject: (reason: string) => never): Term | undefined;
  list(): Iterable<string>;
}

export function parseFormula(formula: string, graph: FormulaGraph, names: Names, reject: Reject): Term {
  if (formula.length > FORMULA_LENGTH_LIMIT)
    reject(`a formula may have ${FORMULA_LENGTH_LIMIT} characters at most.`, 0);
  if (formula.trim() === "") reject("the formula is empty.", 0);
  return new Parser(tokenize(formula, reject), graph, names, reject).whole();
}

const COMPARISONS: ReadonlySet<string> = new Set(["<", "<=", ">", ">=", "==", "!="]);
/** What other languages call our functions. */
const FOREIGN_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["ln", "log(a)"],
  ["pow", "a^b"],
]);

const NAME_HINTS: ReadonlyMap<string, string> = new Map([
  ["e", " Write exp(a) for e^a."],
  ["z", " Only a mesh of tetrahedra has that coordinate."],
]);

/** Recursive descent, with one method for each level of precedence, loosest first. */
class Parser {
  private readonly tokens: readonly Token[];
  private readonly graph: FormulaGraph;
  private readonly names: Names;
  private readonly reject: Reject;
  private position = 0;
  private depth = 0;

  constructor(tokens: readonly Token[], graph: FormulaGraph, names: Names, reject: Reject) {
    this.tokens = tokens;
    this.graph = graph;
    this.names = names;
    this.reject = reject;
  }

  whole(): Term {
    const term = this.disjunction();
    if (this.peek().kind !== "end") this.rejectLeftover();
    return term;
  }

  private disjunction(): Term {
    let term = this.conjunction();
    while (this.accept("or")) term = this.graph.apply(Op.or, term, this.conjunction());
    return term;
  }

  private conjunction(): Term {
    let term = this.negation();
    while (this.accept("and")) term = this.graph.apply(Op.and, term, this.negation());
    return term;
  }

  private negation(): Term {
    return this.accept("not") ? this.graph.apply(Op.not, this.nested(this.negation)) : this.comparison();
  }

  /** As in mathematics, `a < b < c` means `a < b and b < c`. */
  private comparison(): Term {
    let left = this.sum();
    let chain: Term | undefined;
    while (COMPARISONS.has(this.peek().text)) {
      const symbol = this.next().text;
      const right = this.sum();
      const link = this.compare(symbol, left, right);
      chain = chain === undefined ? link : this.graph.apply(Op.and, chain, link);
      left = right;
    }
    return chain ?? left;
  }

  private compare(symbol: string, left: Term, right: Term): Term {
    if (symbol === "==") return this.graph.apply(Op.equal, left, right);
    if (symbol === "!=") return this.graph.apply(Op.not, this.graph.apply(Op.equal, left, right));
    const op = symbol.endsWith("=") ? Op.lessOrEqual : Op.less;
    return symbol.startsWith("<") ? this.graph.apply(op, left, right) : this.graph.apply(op, right, left);
  }

  private sum(): Term {
    let term = this.product();
    while (true) {
      if (this.accept("+")) term = this.graph.apply(Op.add, term, this.product());
      else if (this.accept("-")) term = this.graph.apply(Op.subtract, term, this.product());
      else return term;
    }
  }

  private product(): Term {
    let term = this.signed();
    while (true) {
      if (this.accept("*")) term = this.graph.apply(Op.multiply, term, this.signed());
      else if (this.accept("/")) term = this.graph.apply(Op.divide, term, this.signed());
      else return term;
    }
  }

  private signed(): Term {
    if (this.accept("-")) return this.graph.apply(Op.negate, this.nested(this.signed));
    return this.accept("+") ? this.nested(this.signed) : this.power();
  }

  private power(): Term {
    const base = this.operand();
    return this.accept("^") ? this.graph.apply(Op.power, base, this.nested(this.signed)) : base;
  }

  private operand(): Term {
    const token = this.next();
    if (token.kind === "number") {
      const value = Number(token.text);
      if (!Number.isFinite(value)) this.reject("this number is too large.", token.offset);
      return this.graph.constant(value);
    }
    if (token.kind === "name") return this.peek().text === "(" ? this.call(token) : this.variable(token);
    if (token.text !== "(") {
      const found = token.kind === "end" ? "the formula ends" : `found "${token.text}"`;
      this.reject(`expected a number, a name or "(", but ${found}.`, token.offset);
    }
    const term = this.nested(this.disjunction);
    this.close(token);
    return term;
  }

  private variable({ text, offset }: Token): Term {
    const term = this.names.find(text, (reason: string): never => this.reject(reason, offset));
    const found = term ?? VARIABLES.get(text.toLowerCase())?.(this.graph);
    if (found !== undefined) return found;
    if (FUNCTIONS.has(text.toLowerCase())) this.reject(`"${text}" is a function: write ${text}(...).`, offset);
    const known = [...this.names.list(), ...VARIABLES.keys()];
    const hint = NAME_HINTS.get(text) ?? didYouMean(text, known);
    return this.reject(`unknown name "${text}".${hint || ` Known names: ${listWords(known)}.`}`, offset);
  }

  private call(name: Token): Term {
    const { op, arity } = FUNCTIONS.get(name.text.toLowerCase()) ?? this.rejectFunction(name);
    const opening = this.next();
    const operands: Term[] = [];
    if (this.peek().text !== ")") {
      do operands.push(this.nested(this.disjunction));
      while (this.accept(","));
    }
    this.close(opening);
    if (arity === "many" ? operands.length < 2 : operands.length !== arity) {
      const wanted = arity === 1 ? "1 argument" : `${arity === "many" ? "2 or more" : arity} arguments`;
      this.reject(`${name.text} takes ${wanted}, not ${operands.length}.`, name.offset);
    }
    if (arity !== "many") return this.graph.apply(op, ...operands);
    return operands.reduce((left: Term, right: Term): Term => this.graph.apply(op, left, right));
  }

  private rejectFunction({ text, offset }: Token): never {
    if (VARIABLES.has(text) || [...this.names.list()].includes(text)) {
      this.reject(`"${text}" is not a function. To multiply, write ${text} * (...).`, offset);
    }
    const ours = FOREIGN_FUNCTIONS.get(text.toLowerCase());
    const hint = ours === undefined ? didYouMean(text, FUNCTIONS.keys()) : ` Write ${ours}.`;
    this.reject(
      `unknown function "${text}".${hint || ` Known functions: ${listWords([...FUNCTIONS.keys()])}.`}`,
      offset,
    );
  }

  private close(opening: Token): void {
    if (this.accept(")")) return;
    if (this.peek().kind === "end") this.reject('this "(" is never closed.', opening.offset);
    this.rejectLeftover();
  }

  private rejectLeftover(): never {
    const { text, offset } = this.peek();
    if (text === ")") this.reject('this ")" closes nothing.', offset);
    if (text === ",") this.reject('unexpected ",". Decimals take a point, as in 0.5.', offset);
    this.reject(`expected an operator before "${text}". To multiply, write "*".`, offset);
  }

  private nested(rule: (this: Parser) => Term): Term {
    if (++this.depth > FORMULA_DEPTH_LIMIT) {
      this.reject(`a formula may be nested ${FORMULA_DEPTH_LIMIT} deep at most.`, this.peek().offset);
    }
    const term = rule.call(this);
    this.depth--;
    return term;
  }

  private peek(): Token {
    return this.tokens[this.position];
  }

  private next(): Token {
    return this.tokens[this.position++];
  }

  private accept(symbol: string): boolean {
    if (this.peek().text !== symbol) return false;
    this.position++;
    return true;
  }
}
