import { build, ensureInstalled } from "./bootstrap.js";

ensureInstalled("omit");
build("library");
