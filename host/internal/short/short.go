// Package short reads the numbers that most cells hold, in one pass.
package short

// mostDigits is how many a float64 holds exactly.
const mostDigits = 15

var powersOfTen = [mostDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number reads up to 15 digits, with perhaps a minus and a point. The digits and their power of ten are
// then exact, so the quotient is what [strconv.ParseFloat] gives, but that -0 is 0. It reports false of any other text.
func Number(text string) (x float64, ok bool) {
	sign, whole, point := int64(1), int64(0), -1
	if text != "" && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	for i := range len(text) {
		switch digit := text[i] - '0'; {
		case digit <= 9:
			whole = 10*whole + int64(digit)
		case text[i] == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	if point < 0 {
		return float64(sign * whole), 0 < len(text) && len(text) <= mostDigits
	}
	if len(text) < 2 || len(text) > mostDigits+1 {
		return 0, false
	}
	return float64(sign*whole) / powersOfTen[len(text)-1-point], true
}
