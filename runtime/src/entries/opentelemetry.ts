export { openTelemetry, type OpenTelemetryOptions } from "../integrations/opentelemetry.js";
