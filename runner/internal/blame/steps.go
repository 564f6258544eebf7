package blame

import (
	"maps"
	"slices"
)

// A Task is a feature to build.
type Task struct {
	Feature string
	Step    int   // from 1; the tasks of one step are advised together
	Frees   []int // the failing examples that need nothing more once this and the earlier tasks are done
	Blocks  []int // the failing examples that need this feature, and no earlier task has freed
}

// A step ends once it frees this share of the failures, or has maxTasksPerStep.
// If there are only fewTasks in all, each is a step.
const (
	shareOfStep     = 0.1
	maxTasksPerStep = 16
	fewTasks        = 4
)

// Plan returns the missing features in the order in which to build them.
// Examples are given by their index.
func Plan(examples []Example) (tasks []Task) {
	needs, failures := findMissing(examples), 0
	for _, e := range examples {
		if e.Outcome == Failed {
			failures++
		}
	}
	step, tasksInStep, freedInStep := 1, 0, 0
	for feature := mostNeeded(needs); feature != ""; feature = mostNeeded(needs) {
		task := Task{Feature: feature, Step: step}
		for i := range needs {
			if !slices.Contains(needs[i], feature) {
				continue
			}
			task.Blocks = append(task.Blocks, i)
			if needs[i] = without(needs[i], feature); len(needs[i]) == 0 {
				task.Frees = append(task.Frees, i)
			}
		}
		tasks = append(tasks, task)
		tasksInStep, freedInStep = tasksInStep+1, freedInStep+len(task.Frees)
		if float64(freedInStep) >= shareOfStep*float64(failures) || tasksInStep >= maxTasksPerStep && freedInStep > 0 {
			step, tasksInStep, freedInStep = step+1, 0, 0
		}
	}
	if len(tasks) <= fewTasks {
		for i := range tasks {
			tasks[i].Step = i + 1
		}
	}
	return tasks
}

// mostNeeded returns the feature that brings the examples closest to passing, or "" if none is needed.
//
// Counting only the examples that a feature frees at once would never choose
// one that is always used with another. So an example with n needs gives each 1/n².
func mostNeeded(needs [][]string) (best string) {
	scores := map[string]float64{}
	for _, features := range needs {
		for _, feature := range features {
			scores[feature] += 1 / float64(len(features)*len(features))
		}
	}
	for _, feature := range slices.Sorted(maps.Keys(scores)) {
		if scores[feature] > scores[best] {
			best = feature
		}
	}
	return best
}
