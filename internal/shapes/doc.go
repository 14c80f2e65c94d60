// Package shapes builds a schema from files of resource shapes and workflows, and
// checks values against it. It is the model that the server works with. The public
// package oslcd/shapes embeds the built-in files and offers a small, stable part of it.
package shapes
