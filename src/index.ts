export { defineProtocol } from "./protocols/protocol.js";
