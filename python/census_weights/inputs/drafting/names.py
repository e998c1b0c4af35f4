"""What offices call their columns, in English, Spanish, Portuguese and French."""

import re

from census_weights.inputs.wording.words import plain

# Each is matched with a whole heading or label, less spaces and words such as `id` or `number`.
# An earlier alternative is preferred.
_NAMES = {
    "household_id": "household hh hhld hogar hog domicilio menage serial householdserial",
    "dwelling": "dwelling housingunit hu vivienda viv logement",
    "building": "building structure edificio edificacion estructura batiment",
    "person_id": "person persona pessoa per pers line linea orden ordem individu individual member",
    "sex": "sex sexo sexe gender genero geschlecht",
    "age": "age edad idade alter agegroup agefrom grupoedad edades ages edadsimple "
    "ageyears edadanos anoscumplidos grupoidade",
    "department": "department departamento depto dpto dept departement region regiao "
    r"province provincia prov state estado entidad uf geolev1 geo1[a-z]*\d*",
    "section_id": "section seccion secc comuna commune municipio municipality mun "
    r"district distrito canton county geolev2 geo2[a-z]*\d*",
    "place": "village subdistrict ward parroquia parish",
    "segment_id": "segment segmento segm seg ea enumerationarea enumerationdistrict "
    "setor(censitario)? sector(censal)? zonaloc zonacensal zona radio ageb tract block manzana "
    "cluster psu grappe zd",
    "segment_type": "segmenttype urbanrural(status)? urbanorural ur urban area situacao milieu",
    "locality_id": "locality localidad localidade localite loc",
    "dwelling_type": "dwellingtype tipovivienda universo especie gq groupquarters(status)?",
    "source": "source fuente(ext|externa|datos)? origen fonte",
    "mode": "mode modo modalidad relevamiento (collection|response)mode",
    "linked": "linked vinculado enlazado",
    "visits": "visits visitas",
    "given_name": "givennames? firstnames? forenames? nombres? primernombre prenoms? nome "
    "primeironome vorname fornavn fnavn voornaam pername1 name",
    "surname": "surnames? lastname familyname apellidos? primerapellido apellido(1|paterno) "
    "sobrenome apelido nomfamille nom nachname efternavn enavn achternaam pername2",
    "second_surname": "secondsurname segundoapellido apellido(2|materno)",
    "birth_date": "birthdate datebirth dob fechanac(imiento)? fnac datanasc(imento)? "
    "datenaissance geburtsdatum",
    "birth_day": "birthday daybirth dobday dianac(imiento)? dianasc(imento)? journaissance",
    "birth_month": "birthmonth monthbirth dobmon(th)? mesnac(imiento)? mesnasc(imento)? "
    "moisnaissance",
    "birth_year": "birthyear yearbirth dobyear ani?onac(imiento)? anonasc(imento)? anneenaissance",
    "address": "address streetaddress direccion endereco morada adresse enumcap",
    "phone": "phone telephone mobile telefono celular telefone tel",
    "id_number": "nationalid cedula documento dni rut curp cpf nin ssn identitycard",
    "cluster": "cluster psu upm conglomerado grappe",
    "stratum": "stratum estrato strate",
    "weight": "weight wgt peso ponderador factor(expansion)? poids",
    "population": "population poblacion populacao pop pob habitantes persons personas count "
    "value obsvalue valor total",
    "web_households": "webhouseholds (hogares|households)(web|cawi) cawi web",
    "linked_households": "linkedhouseholds hogares(vinculados|enlazados) linked vinculados",
    "absent_households": "absenthouseholds (hogares|moradores)ausentes absent ausentes",
}
_AFFIX = "(id|cod(igo|e)?|cve|n(um(ero|ber)?|ro|o)?)?"
_FILLERS = re.compile(r"\b(de|del|da|do|du|la|of|the|in|en)\b|^[a-z]{1,2}\d+[a-z]? (?=[a-z])")


def rank(standard: str, text: str) -> int | None:
    """How far down the usual names for `standard` this one is; None if it is not among them."""
    words = re.sub(r"[\W_]+", " ", plain(text)).strip()
    spellings = (words.replace(" ", ""), _FILLERS.sub("", words).replace(" ", ""))
    for position, name in enumerate(_NAMES.get(standard, "").split()):
        if any(re.fullmatch(f"{_AFFIX}{name}{_AFFIX}", spelling) for spelling in spellings):
            return position
    return None


def dwelling_type(text: str) -> str | None:
    """The kind of dwelling that an answer speaks of, unless it is a private one."""
    if re.search(r"homeless|(operativo|situacion de) calle|sans.abri|de rua\b", plain(text)):
        return "homeless"
    collective = r"\bcoll?ec?tiv[aeo]\b|group quarter|^institution|persona en transito"
    return "collective" if re.search(collective, plain(text)) else None
