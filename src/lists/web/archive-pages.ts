import { type Content, html } from "../../util/html.js";
import { Semaphore } from "../../util/semaphore.js";
import { MaildirIndex, type Post, type Thread } from "../archive/maildir-index.js";
import { search } from "../archive/search.js";
import { maildirOf } from "../delivery/archive.js";
import { pager, pathTo, searchForm } from "./layout.js";
import { attachmentIn, authorOf, postBody, subjectOf } from "./post-view.js";
import { type Download, numberIn, type Page, Refusal, type Visit } from "./visit.js";

const THREADS_A_PAGE = 30;
const POSTS_A_PAGE = 20;
const MAX_WAITING = 20;

const indexes = new Map<string, MaildirIndex>();
/** The process also delivers the posts, so readers take turns, with one post in memory at a time. */
const turns = new Semaphore(1);
let waiting = 0;

async function withIndex<Result>({ list, context }: Visit, work: (index: MaildirIndex) => Promise<Result>) {
  if (waiting >= MAX_WAITING) throw new Refusal(503, "unavailable");
  const maildir = maildirOf(list, context.stateDir);
  const index = indexes.get(maildir) ?? new MaildirIndex(maildir);
  indexes.set(maildir, index);
  waiting++;
  return turns.run(1, () => index.refresh().then(() => work(index))).finally(() => waiting--);
}

export function showArchive(visit: Visit): Promise<Page> {
  const query = visit.query.get("q")?.trim();
  return withIndex(visit, async (index) => ({
    title: visit.say("archive"),
    body: [
      searchForm(visit, "archive", "search_archive"),
      query ? await hits(visit, index, query) : threads(visit, index),
    ],
  }));
}

function threads(visit: Visit, { threads }: MaildirIndex): Content {
  const { say, day } = visit;
  const start = numberIn(visit, "start");
  const rows = threads.slice(start, start + THREADS_A_PAGE).map((thread) => {
    const [first] = thread;
    const count = thread.length > 1 && ` · ${say("posts", { count: thread.length })}`;
    return html`<li><a href="${pathTo(visit, "thread", { post: first.id })}"><b>${subjectOf(visit, first.subject)}</b>
      <span class="faint">${authorOf(visit, first.from)} · ${day((thread.at(-1) as Post).time)}${count}</span></a></li>`;
  });
  return [
    rows.length > 0 ? html`<ul class="rows">${rows}</ul>` : html`<section>${say("no_posts")}</section>`,
    pager(visit, start, THREADS_A_PAGE, threads.length, (start) => pathTo(visit, "archive", { start })),
  ];
}

async function hits(visit: Visit, index: MaildirIndex, q: string): Promise<Content> {
  const { say, day } = visit;
  const author = ({ from }: Post): string => authorOf(visit, from, { isWhole: true });
  const { hits, next } = await search(index, q, numberIn(visit, "start"), author);
  const rows = hits.map(
    ({ post, excerpt }) =>
      html`<li><a href="${pathTo(visit, "thread", { post: post.id })}#post-${post.id}"><b>${subjectOf(visit, post.subject)}</b>
        <span class="faint">${authorOf(visit, post.from)} · ${day(post.time)}</span><span>${excerpt}</span></a></li>`,
  );
  return [
    rows.length > 0
      ? html`<ul class="rows">${rows}</ul>`
      : html`<section>${say(next ? "none_yet" : "none_found")}</section>`,
    next &&
      html`<p><a class="button plain" href="${pathTo(visit, "archive", { q, start: next })}">${say("search_on")}</a></p>`,
  ];
}

/** The part of a thread that has the post which the query names. */
export function showThread(visit: Visit): Promise<Page> {
  const isWanted = ({ id }: Post): boolean => id === visit.query.get("post");
  return withIndex(visit, async (index) => {
    const thread: Thread | undefined = index.threads.find((posts) => posts.some(isWanted));
    if (!thread) throw new Refusal(404, "not_found");
    const start = Math.floor(thread.findIndex(isWanted) / POSTS_A_PAGE) * POSTS_A_PAGE;
    const articles: Content[] = [];
    for (const post of thread.slice(start, start + POSTS_A_PAGE)) {
      const message = await index.read(post);
      if (!message) continue;
      const address = post.from.name && html`${authorOf(visit, { ...post.from, name: "" })}<br>`;
      articles.push(html`<article id="post-${post.id}"><h2>${authorOf(visit, post.from)}</h2>
        <p class="faint">${address}${visit.time(post.time)}</p>
        ${postBody(visit, message, (part) => pathTo(visit, "attachment", { post: post.id, part }))}</article>`);
    }
    const at = (start: number): string => pathTo(visit, "thread", { post: (thread[start] as Post).id });
    const body = [articles, pager(visit, start, POSTS_A_PAGE, thread.length, at)];
    return { title: subjectOf(visit, thread[0].subject), body };
  });
}

export function downloadAttachment(visit: Visit): Promise<Download> {
  return withIndex(visit, async (index) => {
    const post = index.posts.find(({ id }) => id === visit.query.get("post"));
    return attachmentIn(visit, post && (await index.read(post)));
  });
}
