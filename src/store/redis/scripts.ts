import { BATCH_BYTES, BATCH_ITEMS } from "../backend.js";

// Each script works on the keys of one table or journal, which share a Cluster slot; docs/store.md describes them.
// The time is the server's, so hosts whose clocks differ still agree.

/** How long the loser of a race for a key has it to itself. Without a turn, a distant host would lose every race. */
const TURN_MS = 250;

const COMMON = `
local call = redis.call
local header, values, index, expiries, turn = unpack(KEYS)
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
`;

/** ARGV[1] is the limits as JSON, or empty for the recorded ones. A script answers { whether it is new, its result }. */
const WRITING = `
local recorded = call('HGET', header, 'limits')
local written = ARGV[1] ~= '' and ARGV[1] or recorded or '{}'
local limits = cjson.decode(written)
local function answer(result)
  if written ~= recorded then call('HSET', header, 'limits', written) end
  return { recorded and 0 or 1, result }
end
local function expireAt(time, keys)
  for _, key in ipairs(keys) do
    if time then call('PEXPIREAT', key, time) else call('PERSIST', key) end
  end
end
`;

const TABLE = `${COMMON}
local function get(key)
  local expiry = tonumber(call('ZSCORE', expiries, key))
  if expiry and expiry <= now then return false end
  return call('HGET', values, key), expiry
end
`;

const TABLE_WRITING = `${TABLE}${WRITING}
local function remove(key)
  call('HDEL', values, key)
  call('ZREM', index, key)
  call('ZREM', expiries, key)
end
local function set(key, value, ttl, expires)
  local expiry = ttl ~= '' and now + ttl or tonumber(expires or '')
  if call('HSET', values, key, value) == 1 then call('ZADD', index, 0, key) end
  if expiry then call('ZADD', expiries, expiry, key) else call('ZREM', expiries, key) end
end
local function trim()
  local due = math.max(call('ZCOUNT', expiries, 0, now), call('HLEN', values) - (limits.maxEntries or math.huge))
  local keys = due > 0 and call('ZRANGE', expiries, 0, math.min(math.ceil(due), ${BATCH_ITEMS}) - 1) or {}
  for _, key in ipairs(keys) do remove(key) end
  local allExpire = call('ZCARD', expiries) == call('HLEN', values)
  expireAt(allExpire and call('ZRANGE', expiries, -1, -1, 'WITHSCORES')[2], { values, index, expiries })
  return #keys == ${BATCH_ITEMS} and 1 or 0
end
`;

const JOURNAL = `${COMMON}
local function fieldsOf(member)
  local number, added, size = string.match(member, '(%d+):(%d+):(%d+)')
  return number, tonumber(added), tonumber(size)
end
`;

const JOURNAL_WRITING = `${JOURNAL}${WRITING}
local count = call('ZCARD', index)
local bytes = count > 0 and tonumber(call('HGET', header, 'bytes')) or 0
local function add(number, added, value)
  if call('HSETNX', values, number, value) == 0 then return end
  call('ZADD', index, number, string.format('%.0f:%.0f:%.0f', number, added, #value))
  count, bytes = count + 1, bytes + #value
end
local function trim()
  local maxAge = limits.maxAgeSeconds and math.ceil(limits.maxAgeSeconds * 1000)
  local dropped = 0
  while count > 0 and dropped < ${BATCH_ITEMS} do
    local member = call('ZRANGE', index, 0, 0)[1]
    local number, added, size = fieldsOf(member)
    local fits = count <= (limits.maxEntries or count) and bytes <= (limits.maxBytes or bytes)
    if fits and now - added < (maxAge or math.huge) then break end
    call('ZREM', index, member)
    call('HDEL', values, number)
    count, bytes, dropped = count - 1, bytes - size, dropped + 1
  end
  if count > 0 then
    local _, added = fieldsOf(call('ZRANGE', index, -1, -1)[1])
    expireAt(maxAge and added + maxAge, { values, index })
  end
  if count + dropped > 0 then call('HSET', header, 'bytes', bytes) end
  return dropped == ${BATCH_ITEMS} and 1 or 0
end
`;

export const SCRIPTS = {
  get: `${TABLE}
local found = {}
for i, key in ipairs(ARGV) do found[i] = get(key) end
return found`,

  count: `${TABLE}
return call('HLEN', values) - call('ZCOUNT', expiries, 0, now)`,

  rows: `${TABLE}
local rows, bytes = {}, 0
for i, key in ipairs(call('ZRANGEBYLEX', index, ARGV[1], '+', 'LIMIT', 0, ${BATCH_ITEMS})) do
  local value, expiry = get(key)
  if value then
    rows[#rows + 1] = { key, value, expiry }
    bytes = bytes + #value
  end
  if i == ${BATCH_ITEMS} or bytes >= ${BATCH_BYTES} then return { rows, key } end
end
return { rows }`,

  put: `${TABLE_WRITING}
for i = 2, #ARGV, 4 do set(unpack(ARGV, i, i + 3)) end
return answer(trim())`,

  delete: `${TABLE_WRITING}
local wasThere = get(ARGV[2]) and 1 or 0
remove(ARGV[2])
trim()
return answer(wasThere)`,

  swap: `${TABLE_WRITING}
local _, key, caller, expected, verb, value, ttl = unpack(ARGV)
local holder = call('GET', turn)
if holder and holder ~= caller then return answer({ 'wait' }) end
local old = get(key)
if (old and redis.sha1hex(old) or '') ~= expected then
  call('SET', turn, caller, 'PX', ${TURN_MS})
  return answer({ 'changed', old })
end
if verb == 'set' then set(key, value, ttl) elseif verb == 'remove' then remove(key) end
if holder then call('DEL', turn) end
trim()
return answer({ 'done' })`,

  trimTable: `${TABLE_WRITING}
return answer(trim())`,

  records: `${JOURNAL}
local records, bytes = {}, 0
for i, member in ipairs(call(ARGV[1], index, ARGV[2], ARGV[3], 'LIMIT', 0, ${BATCH_ITEMS})) do
  local number, added, size = fieldsOf(member)
  local value = call('HGET', values, number)
  if value then records[#records + 1] = { tonumber(number), added, value } end
  bytes = bytes + size
  if i == ${BATCH_ITEMS} or bytes >= ${BATCH_BYTES} then return { records, tonumber(number) } end
end
return { records }`,

  append: `${JOURNAL_WRITING}
local last = call('HINCRBY', header, 'last', #ARGV - 1)
for i = 2, #ARGV do add(last - #ARGV + i, now, ARGV[i]) end
trim()
return answer(last)`,

  restore: `${JOURNAL_WRITING}
for i = 2, #ARGV, 3 do add(tonumber(ARGV[i]), ARGV[i + 1], ARGV[i + 2]) end
return answer(trim())`,

  trimJournal: `${JOURNAL_WRITING}
return answer(trim())`,

  reset: `${COMMON}${WRITING}
call('UNLINK', values, index, expiries)
call('HSET', header, 'last', ARGV[2], 'bytes', 0)
return answer(0)`,
};

export type ScriptName = keyof typeof SCRIPTS;
