package store

import (
	"encoding/json"
	"errors"
	"strings"

	"mprpbench/internal/results"
	"mprpbench/internal/text/jsonfloat"
)

type pointKey struct {
	Problem string `json:"problem"`
	N       int    `json:"n"`
	M       int    `json:"m"`
	Start   int    `json:"start"`
}

// pointLine is a line of points/SOLVER.jsonl.
func pointLine(at results.Instance, x, f jsonfloat.Vector) ([]byte, error) {
	line, err := json.Marshal(struct {
		pointKey
		X jsonfloat.Vector `json:"x"`
		F jsonfloat.Vector `json:"f"`
	}{pointKey{at.Name, at.N, at.M, at.Start}, x, f})
	return append(line, '\n'), err
}

// parsePointKey reads the instance of a line that pointLine wrote, and not its long vectors.
func parsePointKey(line string) (results.Instance, error) {
	head, _, ok := strings.Cut(line, `,"x":`)
	var key pointKey
	if !ok || json.Unmarshal([]byte(head+"}"), &key) != nil {
		return results.Instance{}, errors.New("the line is not a saved point")
	}
	return results.Instance{Problem: results.Problem{Name: key.Problem, N: key.N, M: key.M}, Start: key.Start}, nil
}
