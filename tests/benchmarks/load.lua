-- Arguments: the number of readers, and for activations a file with a code on each line.
-- Or the word "page", a path and a cookie. Or "networks", their number and an API token.
local networks, api_token = nil, nil
local readers, codes, page, sent = 0, nil, nil, 0

function init(args)
  if args[1] == "page" then
    page = wrk.format("GET", args[2], { Cookie = args[3] })
    return
  end
  if args[1] == "networks" then
    networks, api_token = tonumber(args[2]), args[3]
    return
  end
  readers = tonumber(args[1])
  if args[2] then
    codes = {}
    for code in io.lines(args[2]) do codes[#codes + 1] = code end
  end
end

function request()
  if page then return page end
  if networks then
    local n = math.random(networks) - 1
    local ip = string.format("10.%d.%d.%d", math.floor(n / 256), n % 256, math.random(255))
    return wrk.format("GET", "/api/v1/licences/access?ip=" .. ip, { Authorization = "Bearer " .. api_token })
  end
  if not codes then
    local headers = { Authorization = "Bearer t" .. math.random(readers) }
    return wrk.format("GET", "/api/v1/users/subscriptions", headers)
  end
  sent = sent + 1
  local headers = { Authorization = "Bearer t" .. sent, ["Content-Type"] = "application/json" }
  return wrk.format("POST", "/api/v1/family/activate", headers, '{"code": "' .. codes[sent] .. '"}')
end

function done(summary, latency)
  local e = summary.errors
  print(string.format("\n%f %f %f %d", summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000,
    e.connect + e.read + e.write + e.status + e.timeout))
end
