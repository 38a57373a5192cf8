type Node = Record<string, unknown>;

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** A copy whose operations all have the one server `url`, so that calls from the page come to this app. */
export function withServer(description: object, url: string): object {
  const { paths, components, servers } = description as Node;
  const declared = Array.isArray(servers) && isNode(servers[0]) ? servers[0]["variables"] : undefined;
  const variables = [...url.matchAll(/\{([^{}]+)\}/g)].map(([, name = ""]) => [
    name,
    isNode(declared) && Object.hasOwn(declared, name) ? declared[name] : { default: name },
  ]);
  return {
    ...description,
    servers: [{ url, variables: variables.length > 0 ? Object.fromEntries(variables) : undefined }],
    paths: mapValues(paths, pathItemWithoutServers),
    components: isNode(components)
      ? { ...components, pathItems: mapValues(components["pathItems"], pathItemWithoutServers) }
      : components,
  };
}

function pathItemWithoutServers(item: Node): Node {
  const copy = withoutServers(item);
  for (const method of METHODS) if (isNode(item[method])) copy[method] = withoutServers(item[method]);
  copy["additionalOperations"] = mapValues(item["additionalOperations"], withoutServers);
  return copy;
}

function withoutServers(node: Node): Node {
  return { ...node, servers: undefined };
}

function mapValues(map: unknown, change: (value: Node) => Node): unknown {
  if (!isNode(map)) return map;
  return Object.fromEntries(
    Object.entries(map).map(([key, value]) => [key, isNode(value) && !key.startsWith("x-") ? change(value) : value]),
  );
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
