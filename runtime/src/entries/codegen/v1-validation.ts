/** What the validators, receivers and senders of older generated code call. */
export { checkAnyOf, checkOneOf, receiveMatching } from "../../legacy/unions.js";
export { indexOfRepeat, isAmong } from "../../validation/equality.js";
export {
  addFault,
  addFaults,
  addMismatch,
  addNameFaults,
  fault,
  isFull,
  matches,
  mismatch,
  pointerTo,
} from "../../legacy/faults.js";
export { isEmail, isHostname, isIpv4, isIpv6 } from "../../validation/formats/addresses.js";
export { isDate, isDateTime, isDuration, isTime } from "../../validation/formats/dates.js";
export { isBase64, isUuid } from "../../validation/formats/encodings.js";
export { hasFormat, isFormatted } from "../../legacy/has-format.js";
export { isUri, isUriReference } from "../../validation/formats/uris.js";
export {
  isArray,
  isBinary,
  isInteger,
  isNumber,
  isNumeric,
  isObject,
  ownValue,
  setOwnValue,
} from "../../validation/json-types.js";
export { isLongerThan, isShorterThan, lengthOf } from "../../validation/lengths.js";
export { rememberFaults, rememberValue } from "../../legacy/memory.js";
export { isInt32, isInt64, isMultipleOf, toBigint } from "../../validation/numbers.js";
export {
  leaveOut,
  mapItems,
  mapProperties,
  mapProperty,
  propertyOf,
  replyMatches,
  sendMatching,
  withoutProperties,
} from "../../legacy/sending.js";
export {
  checkBoolean,
  checkInteger,
  checkNumber,
  checkObject,
  checkString,
  checkStringList,
} from "../../legacy/plain-validators.js";
export { AS_REQUEST, type Faults, type ValidationContext } from "../../validation/validator.js";
