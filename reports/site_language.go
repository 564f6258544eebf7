package reports

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html/template"
	"strings"
)

// controlLanguage returns the language of the site's own text on a page in a
// language. That text is written in English, and site.ja.json translates it.
func controlLanguage(tag string) string {
	if primary, _, _ := strings.Cut(tag, "-"); primary == "ja" {
		return "ja"
	}
	return "en"
}

func languageName(tag string) string {
	return cmp.Or(map[string]string{"en": "English", "ja": "日本語"}[tag], tag)
}

// parseSiteTemplates parses site.tmpl once for each language of the controls.
func parseSiteTemplates() (map[string]*template.Template, error) {
	var japanese messageCatalog
	if err := json.Unmarshal([]byte(asset("site.ja.json")), &japanese); err != nil {
		return nil, err
	}
	templates := map[string]*template.Template{}
	for language, catalog := range map[string]messageCatalog{"en": nil, "ja": japanese} {
		parsed, err := parseTemplate("site.tmpl", template.FuncMap{"languageName": languageName, "t": catalog.translate})
		if err != nil {
			return nil, err
		}
		templates[language] = parsed
	}
	return templates, nil
}

// A messageCatalog maps English messages to those of another language.
type messageCatalog map[string]string

// translate returns a message with {0}, {1}, … replaced by values. site.js has the same function.
func (c messageCatalog) translate(english string, values ...any) string {
	var replacements []string
	for i, value := range values {
		replacements = append(replacements, fmt.Sprintf("{%d}", i), fmt.Sprint(value))
	}
	return strings.NewReplacer(replacements...).Replace(cmp.Or(c[english], english))
}
