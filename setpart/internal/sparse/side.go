package sparse

import (
	"math"
	"slices"
)

// A Term is a column's coefficient in a side row.
type Term struct {
	Side  int32
	Value float64
}

// A Slack lets a side row go beyond one of its bounds, by up to Amount and at a
// Price for each unit. The Amount may be +∞, and the Price is not negative.
type Slack struct{ Amount, Price float64 }

// A Side row is any linear row. Its slacks make its cost a convex function of its
// activity, which is 0 from Lower to Upper.
type Side struct {
	Lower, Upper float64
	// Below and Above are the slacks of the two bounds, the cheapest first.
	Below, Above []Slack
	// Tolerance is the excess that is taken for rounding.
	Tolerance float64
}

// Charge returns what the slacks cost at the given activity, and the excess that
// they leave: positive above the row, negative below it, and 0 if the row holds.
func (s *Side) Charge(activity float64) (cost, excess float64) {
	switch {
	case activity > s.Upper:
		return s.draw(s.Above, activity-s.Upper)
	case activity < s.Lower:
		cost, excess = s.draw(s.Below, s.Lower-activity)
		return cost, -excess
	}
	return 0, 0
}

func (s *Side) draw(slacks []Slack, need float64) (cost, excess float64) {
	for _, slack := range slacks {
		used := min(need, slack.Amount)
		cost, need = cost+used*slack.Price, need-used
	}
	if need <= s.Tolerance {
		return cost, 0
	}
	return cost, need
}

// DualRange returns the least and the greatest dual that give a finite bound.
func (s *Side) DualRange() (least, most float64) {
	reach := func(bound float64, slacks []Slack) float64 {
		if math.IsInf(bound, 0) {
			return 0
		}
		if at := slices.IndexFunc(slacks, func(slack Slack) bool { return math.IsInf(slack.Amount, 1) }); at >= 0 {
			return slacks[at].Price
		}
		return math.Inf(1)
	}
	return -reach(s.Upper, s.Above), reach(s.Lower, s.Below)
}

// Support returns the row's term in a Lagrangian bound: the least of its cost plus
// dual times its activity. It also returns the activity that attains this, the one
// nearest to near if there are several. The dual must be in the [Side.DualRange].
func (s *Side) Support(dual, near float64) (value, activity float64) {
	if dual == 0 {
		return 0, min(s.Upper, max(s.Lower, near))
	}
	activity, slacks, outward := s.Lower, s.Below, -1.0
	if dual < 0 {
		activity, slacks, outward = s.Upper, s.Above, 1
	}
	for _, slack := range slacks {
		if slack.Price < math.Abs(dual) {
			value, activity = value+slack.Price*slack.Amount, activity+outward*slack.Amount
		}
	}
	return value + dual*activity - math.Abs(dual)*s.Tolerance, activity
}

// Dearest returns the highest price of a slack, or 0.
func (s *Side) Dearest() float64 {
	price := 0.0
	for _, slacks := range [...][]Slack{s.Below, s.Above} {
		if len(slacks) > 0 {
			price = max(price, slacks[len(slacks)-1].Price)
		}
	}
	return price
}

// DearestSlack returns the highest price of any side row's slack, or 0.
func (a *Matrix) DearestSlack() float64 {
	price := 0.0
	for r := range a.Sides {
		price = max(price, a.Sides[r].Dearest())
	}
	return price
}

// Terms returns the side coefficients of column j by ascending row, not to be changed.
func (a *Matrix) Terms(j int32) []Term {
	if len(a.Sides) == 0 {
		return nil
	}
	return a.terms[a.termStart[j]:a.termStart[j+1]]
}

// NumTerms returns the number of coefficients in the side rows.
func (a *Matrix) NumTerms() int { return len(a.terms) }

// Shift adds column j's terms, times factor, to the activities of the side rows.
func (a *Matrix) Shift(activities []float64, j int32, factor float64) {
	for _, term := range a.Terms(j) {
		activities[term.Side] += factor * term.Value
	}
}

// Activities returns those of the side rows under the given columns.
func (a *Matrix) Activities(columns []int32) []float64 {
	activities := make([]float64, len(a.Sides))
	for _, j := range columns {
		a.Shift(activities, j, 1)
	}
	return activities
}

// SlackCost returns what the side rows cost at these activities, or +∞ if one is
// violated.
func (a *Matrix) SlackCost(activities []float64) float64 {
	sum := 0.0
	for r, activity := range activities {
		cost, excess := a.Sides[r].Charge(activity)
		if excess != 0 {
			return math.Inf(1)
		}
		sum += cost
	}
	return sum
}

// Extremes returns activities of the side rows that no choice of columns goes
// below or above.
func (a *Matrix) Extremes() (least, most []float64) {
	least, most = make([]float64, len(a.Sides)), make([]float64, len(a.Sides))
	for _, term := range a.terms {
		least[term.Side] += min(0, term.Value)
		most[term.Side] += max(0, term.Value)
	}
	return least, most
}

// SidesAfter returns the side rows as they are once the given columns are taken.
func (a *Matrix) SidesAfter(taken []int32) []Side {
	sides := slices.Clone(a.Sides)
	for r, activity := range a.Activities(taken) {
		sides[r].Lower -= activity
		sides[r].Upper -= activity
	}
	return sides
}

// Helps reports whether taking column j can bring some side row nearer to its range.
func (a *Matrix) Helps(j int32) bool { return a.pushes(j, 1) }

// Harms reports whether taking column j can take some side row further from it.
func (a *Matrix) Harms(j int32) bool { return a.pushes(j, -1) }

// pushes reports whether sign times a term of column j points away from a bound.
func (a *Matrix) pushes(j int32, sign float64) bool {
	return slices.ContainsFunc(a.Terms(j), func(term Term) bool { return a.Sides[term.Side].welcomes(sign * term.Value) })
}

// welcomes reports whether a change of the activity points away from a bound.
func (s *Side) welcomes(change float64) bool {
	return change > 0 && !math.IsInf(s.Lower, -1) || change < 0 && !math.IsInf(s.Upper, 1)
}

// Replaces reports whether no side row is ever the worse for column k in place of j.
func (a *Matrix) Replaces(k, j int32) bool {
	for in, out := a.Terms(k), a.Terms(j); len(in)+len(out) > 0; {
		var loss Term
		switch {
		case len(out) == 0 || len(in) > 0 && in[0].Side < out[0].Side:
			loss, in = Term{in[0].Side, -in[0].Value}, in[1:]
		case len(in) == 0 || out[0].Side < in[0].Side:
			loss, out = out[0], out[1:]
		default:
			loss, in, out = Term{in[0].Side, out[0].Value - in[0].Value}, in[1:], out[1:]
		}
		if a.Sides[loss.Side].welcomes(loss.Value) {
			return false
		}
	}
	return true
}
