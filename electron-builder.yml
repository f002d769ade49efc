# See docs/install.md for what of this has been run.
appId: org.bankwise.workbench
directories: { output: dist }
icon: resources/icons/bankwise.png
files:
  - out
  - '!out/types'
  - LICENSE
  - NOTICE.md
  # Electron has its own Node.
  - '!node_modules/node-{bin-darwin,darwin,linux,win}-*/**'
# Worker threads, fonts and native modules are opened by their paths.
asar: false
# The native modules are prebuilt for Node-API, which Electron has too.
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - { ext: bankwise, name: Bankwise project, mimeType: application/x-bankwise-project }
publish: null
linux: { target: AppImage, category: Science }
mac: { target: dmg, category: public.app-category.developer-tools }
win: { target: nsis }
