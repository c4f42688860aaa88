// Package draft holds a plan under construction: the pieces that are left to
// make and how urgent each is, the stock that may be used, the layouts so far,
// and the score by which drafts are compared. Packages build and repair decide
// what to add to a draft; this one says what may be added, and asks the solver.
package draft
