// Written by `npm run rules` from the files of catalog/.
import badDirective from "./catalog/bad-directive.js";
import brokenPattern from "./catalog/broken-pattern.js";
import conditional from "./catalog/conditional.js";
import contradiction from "./catalog/contradiction.js";
import danglingDirective from "./catalog/dangling-directive.js";
import doesNotFollow from "./catalog/does-not-follow.js";
import erratumHolds from "./catalog/erratum-holds.js";
import freeVariable from "./catalog/free-variable.js";
import macroLimit from "./catalog/macro-limit.js";
import mayNotFollow from "./catalog/may-not-follow.js";
import measureName from "./catalog/measure-name.js";
import missingDifferential from "./catalog/missing-differential.js";
import missingInclude from "./catalog/missing-include.js";
import nearMiss from "./catalog/near-miss.js";
import notADensity from "./catalog/not-a-density.js";
import refuted from "./catalog/refuted.js";
import repeatedTerm from "./catalog/repeated-term.js";
import sizeMismatch from "./catalog/size-mismatch.js";
import swappedArguments from "./catalog/swapped-arguments.js";
import unchecked from "./catalog/unchecked.js";
import unclosedBlock from "./catalog/unclosed-block.js";
import unclosedDisplay from "./catalog/unclosed-display.js";
import unusedIgnore from "./catalog/unused-ignore.js";
import unusedIndex from "./catalog/unused-index.js";
import wrongHint from "./catalog/wrong-hint.js";
import type { Rule } from "./rule.js";

export const CATALOG: readonly Rule[] = [
  badDirective,
  brokenPattern,
  conditional,
  contradiction,
  danglingDirective,
  doesNotFollow,
  erratumHolds,
  freeVariable,
  macroLimit,
  mayNotFollow,
  measureName,
  missingDifferential,
  missingInclude,
  nearMiss,
  notADensity,
  refuted,
  repeatedTerm,
  sizeMismatch,
  swappedArguments,
  unchecked,
  unclosedBlock,
  unclosedDisplay,
  unusedIgnore,
  unusedIndex,
  wrongHint,
];
