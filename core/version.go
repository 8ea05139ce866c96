package core

// Version is the version of fidhost, and of the plugins that ship with it.
const Version = "0.1.0"
