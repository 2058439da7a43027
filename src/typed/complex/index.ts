// Complex numbers.

import type { ExprOf } from "../../expr/expr.js";
import { IMAGINARY } from "../../expr/operators.js";
import { asNumber, type Inference, type Typed } from "../core/inference.js";
import type { Kind } from "../core/kind.js";
import { checked } from "../scalar/second.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import { applied, argument, power } from "./functions.js";

function sameShape(e: ExprOf<"operator">, at: Inference): Typed {
  const { expr, shape } = at.typed(e.args[0]!);
  return { expr: { ...e, args: [expr] }, shape };
}

export const COMPLEX_NUMBERS: Kind = {
  typing: {
    sym: (e, at) => (at.typeOf(e)?.imaginary ? asNumber(IMAGINARY) : undefined),
    imaginary: asNumber,
    conjugate: sameShape,
    real: sameShape,
    imag: sameShape,
    argument: (e, at) => asNumber({ ...e, args: [at.number(e.args[0]!)] }),
  },
  values: {
    imaginary: () => M.scalar(C.I),
    conjugate: ({ args }, at) => M.map(at.value(args[0]!), C.conjugate),
    real: ({ args }, at) => M.map(at.value(args[0]!), ({ re }) => C.real(re)),
    imag: ({ args }, at) => M.map(at.value(args[0]!), ({ im }) => C.real(im)),
    argument: ({ args }, at) => M.ofReal(argument(at.scalar(args[0]!), at)),
    pow: (e, at) => (at.setting.complex ? M.scalar(power(at.scalar(e.base), at.scalar(e.exponent), at)) : undefined),
    call: ({ name, args }, at) =>
      at.setting.complex
        ? M.scalar(
            applied(
              name,
              args.map((arg) => at.scalar(arg)),
              at,
            ),
          )
        : undefined,
  },
  second: {
    imaginary: (_, { math }) => [[math.complex(0, 1)]],
    conjugate: ({ args }, at) => at.math.conj(at.value(args[0]!)),
    real: ({ args }, at) => at.value(args[0]!).map((row) => row.map((z) => at.math.re(z))),
    imag: ({ args }, at) => at.value(args[0]!).map((row) => row.map((z) => at.math.im(z))),
    argument: ({ args }, at) => {
      const z = checked(at.scalar(args[0]!), at)[0]![0]!;
      return [[Math.atan2(at.math.im(z) + 0, at.math.re(z))]];
    },
  },
};
