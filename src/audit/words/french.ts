import type { Words } from "./lexicon.js";

export const FRENCH: Words = {
  common: "le|les|est|une|des|et|pour|dans|nous|du|sont",
  defines: `soi(?:t|ent)|défini…|définition|on (?:note|pose|appelle|choisit)|(?:notons|posons|posant|prenons)|
    (?:où|avec)(?= §)|consid[éè]r…`,
  supposes: `résou…|résolv…|solutions? de|racines? de|si|lorsque|quand|suppos…|hypothèse|tel(?:le)?s? que|
    vérifi(?:e|ant)|satisf…|conditions?|contraintes?|doit|équation(?= ?:? §)|trouve[rz]|détermine[rz]|pour quel…`,
  denies: `faux|fausses?|erreurs?|erron…|absurde|contradict…|impossible|n['’](?:est|a) pas|contre-exemple|
    modulo|à tort|pas de solution`,
  rewrites: "développ…|simplifi…|factoris…|identité|réécri…|s['’]écrit|pour tou(?:te?s?|s)|regroup…",
  concludes: `donc|ainsi|d['’]où|alors|obt(?:ient|enons)|donne|devient|déduit|finalement|conséquent|il vient|
    remplaçant|on a`,
  local: "si|lorsque|quand|pour|cas",
  varies: "au lieu|en revanche|par contre|inversement|de même|sinon|tandis que",
  approximates: "approxim…|néglige…|environ|petite?s?|premier ordre",
  optimises: "optim…|maxim…|minim…|dériv…|critique|stationnaire",
  asserts: "alors|on (?:a|obtient|trouve)|donc|ainsi|d['’]où|car|puisque",
  qualifies: "où|avec|pour|si|lorsque",
  values: "vaut|est|de|égale? à",
  items: "Exemple|Exercice|Problème",
  matrices: "matrices?|opérateurs?|endomorphismes?|tenseurs?",
};
