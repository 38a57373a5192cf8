import {
  createAccount,
  createClient,
  createPost,
  createToken,
  expectStatus,
  followEvents,
  getImage,
  listPosts,
  putImage,
  streamPosts,
} from "./client/index.js";
import type { Post } from "./client/schemas/index.js";

const signIn = document.querySelector<HTMLFormElement>("#sign-in")!;
const publish = document.querySelector<HTMLFormElement>("#publish")!;
const notice = document.querySelector("#notice")!;

let token: string | undefined;
// With `credentials: "omit"`, a wrong password is ours to report: the browser does not ask for another.
const client = createClient({ baseUrl: "/", credentials: { token: () => token }, init: { credentials: "omit" } });

function report(error: unknown): void {
  notice.textContent = error instanceof Error ? error.message : String(error);
}

function onSubmit(form: HTMLFormElement, handle: (fields: FormData) => Promise<void>): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    notice.textContent = "";
    handle(new FormData(form, event.submitter)).then(() => form.reset(), report);
  });
}

onSubmit(signIn, async (fields) => {
  const [name, password] = [fields.get("name") as string, fields.get("password") as string];
  if (fields.has("isNew")) await expectStatus(201, createAccount(client, { body: { name, password } }));
  const login = createClient({ ...client, credentials: { password: { username: name, password } } });
  token = (await createToken(login)).body.token;
  signIn.hidden = true;
  publish.hidden = false;
});

onSubmit(publish, async (fields) => {
  const body = { title: fields.get("title") as string, text: fields.get("text") as string };
  const { body: post } = await expectStatus(201, createPost(client, { body }));
  const image = fields.get("image") as File;
  if (image.size > 0) await expectStatus(204, putImage(client, { params: { postId: post.id }, body: image }));
  await show(post);
});

const articles = new Map<number, HTMLElement>();

/** The stream and the form both bring a post of one's own, and the image comes after it. */
async function show(post: Post): Promise<void> {
  const article = articles.get(post.id) ?? addArticle(post);
  const reply = await getImage(client, { params: { postId: post.id } });
  if (reply.status !== 200) return;
  const image = article.querySelector("img")!;
  image.src = URL.createObjectURL(await reply.response.blob());
  image.hidden = false;
}

function addArticle({ id, title, author, createdAt, text }: Post): HTMLElement {
  const template = document.querySelector<HTMLTemplateElement>("#post")!;
  const article = template.content.firstElementChild!.cloneNode(true) as HTMLElement;
  article.querySelector("h2")!.textContent = title;
  article.querySelector("small")!.textContent = `${author.name}, ${createdAt.toLocaleString()}`;
  article.querySelector("p")!.textContent = text;
  document.querySelector("main")!.prepend(article);
  articles.set(id, article);
  return article;
}

async function follow(): Promise<void> {
  const { items } = (await listPosts(client)).body;
  await Promise.all(items.toReversed().map(show));
  // The stream starts after the newest post of the list, so none falls between the two.
  for await (const { data } of followEvents(client, streamPosts, { lastEventId: String(items[0]?.id ?? 0) })) {
    show(data).catch(report);
  }
}

follow().catch(report);
