import type { Words } from "./lexicon.js";

export const ITALIAN: Words = {
  common: "il|di|che|è|della|per|sono|gli|nel|dall|esse",
  defines: `sia(?:no)?|defin…|indic(?:hiamo|a) con|chiam…|(?:dove|con)(?= §)|pon(?:iamo|endo)|posto|consider…|
    scegl…`,
  supposes: `risolv…|soluzion[ei] d…|radici d…|se|quando|suppon…|tal[ei] che|soddisf…|condizion[ei]|dev(?:e|ono)|
    equazione(?=:? §)|trova(?:re|te)?|determina(?:re|te)?|per qual[ei]`,
  denies: `fals[oaie]|error[ei] (?:comune|frequente|tipico)|errat…|sbagli…|assurd…|contraddi…|impossibile|
    non è (?:ver[oa]|corrett[oa])|non vale|controesempio|modulo|nessuna soluzione`,
  rewrites: "svilupp…|semplific…|fattorizz…|identità|riscriv…|per (?:ogni|tutt[ie])|raccogl…",
  concludes: `quindi|dunque|allora|pertanto|perciò|ott(?:iene|eniamo)|abbiamo|si ha|risulta|sostitu…|infine|segue|
    da cui`,
  local: "se|quando|per|caso",
  varies: "invece|mentre|analog…|viceversa|al contrario|altrimenti",
  approximates: "approssim…|trascur…|piccol…|circa|primo ordine",
  optimises: "ottim…|massim…|minim…|deriv…|stazionari…",
  asserts: "allora|abbiamo|otteniamo|si ha|quindi|dunque|poiché|perché",
  qualifies: "dove|con|per|se|quando",
  values: "è|vale|di|pari a",
  items: "Esempio|Esercizio|Problema",
  matrices: "matric[ei]|operator[ei]|tensor[ei]",
};
