import { get } from 'node:http'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { sandbox } from '../support/product'

const statusOf = (url, headers = {}) =>
  new Promise((resolve, reject) =>
    get(url, { headers }, (response) => resolve(response.resume().statusCode)).on('error', reject),
  )

const connects = (url, headers = {}) =>
  new Promise((resolve) => {
    const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/api?'), { headers })
    socket.on('open', () => (socket.close(), resolve(true))).on('error', () => resolve(false))
  })

test('the web shell answers only to its token, its host and its origin', async () => {
  const server = await sandbox().serve()
  const { url } = server
  const { origin, hostname } = new URL(url)
  expect(hostname).toBe('127.0.0.1')
  const cases = [
    [url, {}, true],
    [url, { origin }, true],
    [url, { host: 'localhost:9000', origin: 'http://localhost:9000' }, true],
    [`${origin}/`, {}, false],
    [`${url}x`, {}, false],
    [url, { host: 'site.example' }, false],
    [url, { host: '127.0.0.1.site.example' }, false],
    [url, { origin: 'http://site.example' }, false],
    [url, { origin: 'http://127.0.0.1:1' }, false],
    [url, { origin: 'null' }, false],
  ]
  for (const [address, headers, allowed] of cases) {
    const label = `${address} ${JSON.stringify(headers)}`
    expect(await statusOf(address, headers), label).toBe(allowed ? 200 : 403)
    expect(await connects(address, headers), label).toBe(allowed)
  }
  expect(await statusOf(url.replace('/?', '/..%2Fmain%2Fcli.js?'))).toBe(404)
  expect(await server.stop()).toBe(0)
})

test('a port that is taken gets a message', async () => {
  const box = sandbox()
  const { port } = new URL((await box.serve()).url)
  expect(await box.cli('ui', '--port', port, '--no-open')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Choose another with --port/),
  })
})
