// Any claim to the ordinary problems that it comes down to.
import { isAsymptotic, lowerAsymptotic } from "../asymptotic/index.js";
import type { Context } from "../context/context.js";
import type { Claim } from "../expr/expr.js";
import { isLawClaim, lowerLawClaim } from "../stochastic/claims/laws.js";
import { type Lowered, lowerClaim as lowerRandom } from "../stochastic/index.js";
import { atSmallOrders } from "./small-orders.js";

/** `sifting` leaves out the checks that only a verdict needs. */
export function lowerClaim(claim: Claim, context: Context, { sifting = false } = {}): Lowered {
  if (isLawClaim(claim)) return lowerLawClaim(claim, context);
  const instances = atSmallOrders(claim, context, (instance, inner) => lowerClaim(instance, inner, { sifting }));
  if (instances) return instances;
  const ordinary = (plain: Claim): Lowered => lowerRandom(plain, context);
  return isAsymptotic(claim) ? lowerAsymptotic(claim, context, ordinary, !sifting) : ordinary(claim);
}
