package totals

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Hint is what marks a row out, other than its numbers.
type Hint struct {
	Word  Word
	Odd   bool // it lacks a label that the others have, or has text where they have numbers
	Apart bool // an empty line is above it
}

// Word is how far a label says that its row is a summary.
type Word int

// The degrees.
const (
	None     Word = iota
	Possible      // it may also be a name, as SD and Max are
	Plain
	Sole // plain, and no other row has it
)

func (h Hint) weight() float64 {
	weight := [...]float64{None: 0, Possible: 4, Plain: 7, Sole: sure}[h.Word]
	if h.Odd {
		weight = max(weight, 4)
	}
	if h.Apart {
		weight += 2
	}
	return weight
}

var (
	plain = setOf(`total totals grandtotal subtotal subtotals sum overall mean average avg stdev stddev standarddeviation
		gesamt insgesamt summe gesamtsumme zwischensumme gesamtergebnis mittelwert durchschnitt standardabweichung
		totalgénéral soustotal somme moyenne écarttype totale totaal totalt subtotaal summa gemiddelde gennemsnit medelvärde
		totalgeneral suma promedio média razem ogółem średnia celkem součet yhteensä toplam ortalama összesen ukupno jumlah
		итого всего сумма среднее σύνολο المجموع 合計 合计 总计 總計 総計 小計 小计 平均 平均値 平均值 標準偏差 标准差 합계 총계 소계 평균`)
	possible = setOf(`all any combined pooled summary sd std se sem stderr var variance median min max minimum maximum n count media soma alle tous todos 計 σ ∑`)
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// WordOf judges one label. It never gives [Sole].
func WordOf(label string) Word {
	const longest = 80
	if len(label) > longest {
		return None
	}
	head, _, _ := strings.Cut(label, "(") // as in Overall (I² = 45%)
	words, bare := wordsOf(label), strings.Join(wordsOf(head), "")
	switch joined := strings.Join(words, ""); {
	case plain[joined], plain[bare], isPooled(bare):
		return Plain
	case possible[joined], slices.ContainsFunc(words, func(word string) bool { return plain[word] || word == "all" }):
		return Possible
	}
	return None
}

// isPooled matches the labels that programs of meta-analysis give their result, with no spaces.
var isPooled = regexp.MustCompile(`^((pooled|combined|summary|overall|total|random|fixed|common|equal)(random|fixed|common|effects?|estimate|model|size|result|mean|dl|iv|mh)+|[rfec]emodel)(forallstudies)?$`).MatchString

func wordsOf(label string) []string {
	return strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '∑' })
}
