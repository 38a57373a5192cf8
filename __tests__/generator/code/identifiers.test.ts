import fc from "fast-check";
import { camelCase, isReserved, kebabCase, pascalCase } from "../../../generator/code/identifiers.js";

test.each([
  ["new-order", "NewOrder", "newOrder", "new-order"],
  ["repos/get-content", "ReposGetContent", "reposGetContent", "repos-get-content"],
  ["HTTPError", "HTTPError", "httpError", "http-error"],
  ["listURLs", "ListURLs", "listURLs", "list-urls"],
  ["ORDER_STATUS", "OrderStatus", "orderStatus", "order-status"],
  ["io.k8s.api.v1beta1.Pod", "IoK8sApiV1beta1Pod", "ioK8sApiV1beta1Pod", "io-k8s-api-v1beta1-pod"],
  ["S3Bucket", "S3Bucket", "s3Bucket", "s3-bucket"],
  ["2fa", "_2fa", "_2fa", "2fa"],
  ["Café crème", "CafeCreme", "cafeCreme", "cafe-creme"],
  ["новый заказ", "НовыйЗаказ", "новыйЗаказ", "новый-заказ"],
  ["注文", "注文", "注文", "注文"],
  ["../__proto__", "Proto", "proto", "proto"],
  ["*", "U2a", "u2a", "u2a"],
  ["😀", "U1f600", "u1f600", "u1f600"],
  ["", "Unnamed", "unnamed", "unnamed"],
])("%j gives %s, %s and %s", (text, pascal, camel, kebab) => {
  expect([pascalCase(text), camelCase(text), kebabCase(text)]).toEqual([pascal, camel, kebab]);
});

test("keywords and the globals that generated code uses are reserved", () => {
  expect(["delete", "await", "Response", "Record", "exports", "Order", "get"].filter(isReserved)).toEqual([
    "delete",
    "await",
    "Response",
    "Record",
    "exports",
  ]);
});

test("any text gives names that the engine accepts, and a file name of one segment", () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const text = fc.oneof(fc.string(), fc.string({ unit }), fc.string({ unit: "grapheme" }));
  fc.assert(
    fc.property(text, (given) => {
      for (const name of [pascalCase(given), camelCase(given)]) {
        expect(Object.keys(new Function(`return { ${name}: 1 };`)())).toEqual([name]);
      }
      expect(kebabCase(given)).toMatch(/^[\p{L}\p{M}\p{Nd}]+(?:-[\p{L}\p{M}\p{Nd}]+)*$/u);
    }),
    { seed: 1, numRuns: 600 },
  );
});
