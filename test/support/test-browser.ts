import { onTestFinished, TestRunner } from 'vitest'
import { launchBrowser, openPage } from './browser'

/** A browser that ends with the test. Outside CI, a machine that has none skips the test. */
export async function testBrowser(...flags) {
  const browser = await launchBrowser(...flags).catch((error) => {
    if (process.env.CI || !/distribution 'chrome' is not found/.test(error.message)) throw error
    TestRunner.getCurrentTest().context.skip('needs Chromium or Chrome, or CHROMIUM_PATH')
  })
  onTestFinished(() => browser.close())
  return browser
}

export const testPage = async (url) => openPage(await testBrowser(), url)
