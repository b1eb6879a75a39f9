import { delimiter, join } from "node:path";
import { shippedPath } from "../../../src/base/shipped.js";
import { peerPython } from "../python.js";

// Every child inherits these. The Qibolab tests' sitecustomize.py makes any connection an error.
process.env.QCAL_PYTHON = peerPython("zurich");
process.env.PYTHONPATH = [join(import.meta.dirname, "..", "qibolab"), shippedPath("bridges")].join(
  delimiter,
);
process.env.PYTHONDONTWRITEBYTECODE = "1";
