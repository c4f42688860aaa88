// Package ruin improves answers by ruin and recreate.
package ruin
