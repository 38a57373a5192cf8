/** Stand-ins for views and authenticators, for development and tests. None of them is ever on by default. */
export { acceptAnyCredential } from "../mock/accept-any-credential.js";
export { createMock, type MockedRequest, type MockReplies } from "../mock/create-mock.js";
export { echo } from "../mock/echo.js";
