import type { Words } from "./lexicon.js";

export const ENGLISH: Words = {
  common: "the|and|of|is|we|that|with|this|for",
  defines: `let(?:ting)?(?!'s| us)|defin(?:e[sd]?|ing|ition)|denot…|
    (?:where|with|here,?|call(?:ed)?|put|tak(?:e|ing)|try)(?= §)|sets?|setting|choos…|consider|introduc…|notation|
    substitution|substitute(?= §)|model|guess|new`,
  supposes: `solv…|solutions? (?:of|to)|(?<!square )roots? of|zeros? of|if|when(?:ever)?|unless|until|suppos…|
    assum…|such that|satisf…|obeys?|requir…|must|need(?:s|ed)?|want|wish|impos…|constraints?|conditions?|subject to|
    equat(?:e|ing)|equations?(?=:? §)|intersect…|setting|for which|(?:what|which) values?|
    (?:curve|line|circle|ellipse|parabola|plane|surface)s?(?= §)|given that|told|^find|^determine|happens where`,
  denies: `
    (?:not|never|…n['’]t) (?:… )?(?:true|correct|right|valid|hold|have|equal|the case|write|say|conclude|mean|imply|follow)|
    cannot|can['’]t|false(?:ly)?|wrong(?:ly)?|incorrect(?:ly)?|mistakes?|mistaken(?:ly)?|erroneous(?:ly)?|
    (?:common|spot the|find the|classic) errors?|fallacy|flaw…|bogus|tempt…|na[iï]ve(?:ly)?|contradict…|absurd…|
    impossible|nonsens…|paradox…|whether|disprove|counterexample|claims|claimed|(?:might|may|would|to) think|invalid|modulo|mod|binary|
    base (?:[0-9]+|two)|floating|no solutions?|inconsistent|fails?|would (?:have|get|give|be|mean|imply)|not(?= §)|
    (?:students?|candidates?) (?:… )?(?:wr[io]tes?|lost|forg[eo]ts?)`,
  rewrites: `expand…|expansion|simplif…|factor…|identit(?:y|ies)|re-?writ…|re-?arrang…|for (?:all|every|any)|
    (?:another|alternative|equivalent) (?:expression|form…)|written as|multiply(?:ing)? out|complet… the square|
    collect…|the (?:very )?same (?:function|formula|law|thing)`,
  concludes: `therefore|hence|thus|so|finally|then|gets?|obtain…|giv(?:es|ing)|yield(?:s|ing)|becomes?|follows|
    simplif…|substituting|plugging|putting|combining|arrive|conclude|equivalently|recall|we have|solving for`,
  local: "if|when|at|case|taking|for|say",
  varies: `instead|whereas|in contrast|conversely|otherwise|(?:an)?other (?:case|model|hand|choice|story)|
    modif…|replac…|variant|alternatively|similarly|likewise|analogous…|opposite|mirror…|
    now (?:suppose|consider|assume|let)`,
  approximates: `approximat…|neglect…|ignor…|negligible|roughly|rough|leading|(?:first|second|lowest)[ -]order|drop…|
    discard…|up to|small|large|estimate…|linearis…|lineariz…`,
  optimises: "optim…|maxim…|minim…|first[ -]order|stationary|critical|derivative|differentiat…|marginal",
  asserts: `then|we (?:have|get|obtain|find|see)|gives|yields|so(?! that)|hence|thus|therefore|since|because`,
  qualifies: "where|here|with|for|if|when(?:ever)?|provided|as long as|assuming|using|by setting",
  values: "is|of|equals|equal to|be|is equal to",
  items: "Example|Exercise|Problem|Question",
  matrices: "matri(?:x|ces)|operators?|tensors?|quaternions?|permutations?|commut…",
};
