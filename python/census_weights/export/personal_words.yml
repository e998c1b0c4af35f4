# Regular expressions for what a column's name or label says, in English, Spanish, Portuguese,
# French, German, Dutch, Italian, Danish, Russian, Arabic and Chinese. They are matched without
# case or accents, on words that are set apart by spaces.
names:
  - 'names?\b|\b[fl]nm\b'
  - '\b(primer|segundo)?nombres?|apellido|\b(sobre|cog)?nomes?\b|apelido|\b(pre|sur)?noms?\b'
  - 'namen\b|\b(voor|achter|familie)?na(am|men)\b'
  - '\b(for|efter|[fe])?navn\b|\bимя\b|фамили|отчеств|\bфио\b|اسم|姓名|氏名'
birth:
  - 'birth|\bborn\b|\bnac\b|nacim|\bnasc|naiss|geburt|geboorte|\bgeb\b|fødsel|рожден|ميلاد|出生'
date:
  - 'date|day|month|year|fecha?|\b(dia|mes|ani?o|data|dt|f|jour|mois|annee|anno)\b'
  - 'datum|tag\b|monat|jahr|dag\b|maand|jaar|dato|дата|день|месяц|год|تاريخ|日|年'
birth dates:
  - '\b(dob|ddn|bdate|fnac|fech?a?nac\w*|dtnasc\w*|datanasc\w*|datenais\w*)\b|生年月日|生日'
addresses:
  - 'address|\baddr\b|street|direccion|domicilio|\bcalle\b|endereco|logradouro|morada|\brua\b'
  - 'adres|\brue\b|anschrift|strasse|straat|indirizzo|адрес|улица|عنوان|地址|住址|住所'
  - '\be ?mail\b|\bcorreo\b|courriel'
phones:
  - 'phone|telef|\b(tel|fono|cell?|tlf|gsm|handy\w*)\b|mobi[el]|movil|celular|telemovel|portable'
  - 'whatsapp|rufnummer|телефон|هاتف|电话|手机|電話'
identity numbers:
  - '\b(ssn|nino?|nid|dni|nie|nif|ci|ru[tn]|curp|cui[lt]?|dui|cpf|rg|nir|cni|bsn|cpr|aadhaar)\b'
  - '\bid ?(number|no|num|nr|card)\b|(national|personal|tax) ?(id|number)|identity|social security'
  - 'passport|pasaporte|passaporte|passeport|paspoort|cedula|documento?|identi[dt]a|identite'
  - 'securite sociale|ausweis|steuer ?id|versicherungs|burgerservice|rijksregister|personnummer'
  - 'codice fiscale|паспорт|снилс|\bи[ни]н\b|هوية|الرقم القومي|身份证'

# What a name is of, when it is not a person's.
not of a person:
  - 'depart[ae]?ment|regi[oa]|provin|distri[ckt]|muni[cz]ip|comm?un|count(r)?y|state|estado|city'
  - 'ciudad|cidade|vill|town|locali|segment|sec[ct]ion|area|zon[ae]|barrio|bairro|\bpa[iy]s\b'
  - 'gemeinde|gemeente|kreis|\bland\b|\bort\b|stadt|plaats|place|lugar|\bfile|archivo'
  - 'occupa|ocupa|profes|beruf|beroep|erhverv|industr|religi|language|idioma|lengua|pueblo'
  - 'street|\bcalle\b|\brua\b|\brue\b'
# A mother's last child, and the count of her children.
not their own birth:
  - '\blast\b|ultim|dernier|letzte|laatste|child|hijo|filho|enfant|births'
