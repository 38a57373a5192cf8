import { exchangeOf } from "../exchange/exchange.js";
import type { MediaTypeSupport, ParameterSupport } from "../exchange/support.js";
import { withHeaderRules } from "../policies/header-parameters.js";
import { writableType } from "../policies/writable-type.js";
import { readerFor } from "../wire/parameters/read/read-parameters.js";
import { checkHeaders, writeHeaders } from "../wire/replies/declared-headers.js";
import { chooseRoute } from "./choose-route.js";

export const parameterSupport: ParameterSupport = {
  readerFor: (operation, skipped) => withHeaderRules(operation, readerFor(operation, skipped)),
  declaredHeaders: { write: writeHeaders, check: checkHeaders },
  chooseRoute,
};

export const mediaTypeSupport: MediaTypeSupport = {
  writableType: (request, reply) => writableType(exchangeOf(request), reply),
};
