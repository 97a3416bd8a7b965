import { once } from "node:events";
import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel } from "../../dist/process/channel.js";

test("items and their bytes arrive whole and in order, wherever the frames are cut", async () => {
  const piece = fc
    .oneof(fc.uint8Array(), fc.constant(new Uint8Array(300_000).fill(7)))
    .map((bytes) => Buffer.from(bytes));
  const item = fc.record({
    text: fc.string({ unit: "binary" }),
    pieces: fc.array(piece, { maxLength: 2 }),
    isLast: fc.boolean(),
  });
  const arrive = (items, cuts) => {
    const written = [];
    const sender = new Channel({ on() {}, writable: true, write: (bytes) => written.push(bytes) }, () => {});
    for (const { text, pieces, isLast } of items) {
      sender.send(text, pieces);
      if (isLast) sender.flush();
    }
    sender.flush();
    const [socket, received] = [new PassThrough(), []];
    new Channel(socket, (text, bytes) => received.push([text, bytes.toString("latin1")]));
    let rest = Buffer.concat(written);
    for (const cut of [...cuts, Infinity]) {
      socket.emit("data", rest.subarray(0, cut));
      rest = rest.subarray(cut);
    }
    expect(received).toEqual(items.map(({ text, pieces }) => [text, Buffer.concat(pieces).toString("latin1")]));
  };
  fc.assert(fc.property(fc.array(item, { maxLength: 5 }), fc.array(fc.nat(40)), arrive), { seed: 1 });
});

test("an item that may wait arrives without company too", async () => {
  const socket = new PassThrough();
  expect(await new Promise((resolve) => new Channel(socket, resolve).sendLater("late"))).toBe("late");
});

test("a frame that is not ours ends the channel with an error", async () => {
  const socket = new PassThrough();
  new Channel(socket, () => {});
  socket.write("\x03\0\0\0\0\0\0\0abc");
  expect((await once(socket, "error"))[0]).toBeInstanceOf(SyntaxError);
});
