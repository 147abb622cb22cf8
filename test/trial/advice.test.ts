// Each error and warning of reading that gives advice, with that advice followed. Flags are copied from the message.
// The advice about workbooks, SAS and Stata files, code pages and quotation marks is followed in their own tests.
import assert from 'node:assert/strict';
import { among, typed, wordsOf } from './typing.js';

const PEOPLE = 'id,followed,death / 1,120,0 / 2,120,0 / 3,75,1';
const DATED = 'id,rand,end,death / 1,2022-01-10,2023-01-10,0 / 2,2022-02-01,2022-11-15,1 / 3,2022-02-14,2023-02-14,0';
const P = 'people.csv --time followed --events a.csv --events-time day';
const D = 'dated.csv --origin rand --time end --events a.csv --events-time d';
const T = 'a.csv --time time';
const SS = 'id,start,stop,event,death';
const TIMED = 'id,time,event,death';
const WIDE =
  'id,rand,end,died_on,fall1,fall2 / 1,2022-01-10,2023-01-10,,2022-03-15,2022-08-20 / 2,2022-02-01,2022-11-15,2022-11-15,,';
const W = 'a.csv --origin rand --time end';
const ADTTE =
  'USUBJID,PARAMCD,AVAL,CNSR / S1,HOSP1,30,0 / S1,HOSP2,95,0 / S1,HOSP3,365,1 / S1,OS,365,1 / S2,HOSP1,200,1 / S2,OS,200,0 / S3,HOSP1,120,0 / S3,HOSP2,340,2 / S3,OS,340,2';
const A = 'a.csv --id USUBJID --time AVAL';
const diary = (name, ...cells) =>
  `id,day,${name} / ${cells.map((cell, k) => `${1 + (k >> 2)},${30 * (1 + (k % 4))},${cell}`).join(' / ')}`;

/** Flags to add, which the message must give, and after a ! flags to take away; or an edit of a.csv, and flags. */
type Way = string | [from: string | RegExp, to: string, flags?: string];

/** a.csv, the command, what it says, and each way out with its participants, events, deaths and time at risk. */
type Case = [file: string, command: string, said: RegExp, ...ways: [Way, number[]][]];

// prettier-ignore
const ERRORS: Record<string, Case> = {
  'a column that is not there': [`${TIMED} / 1,2,1,0 / 1,5,0,1`, 'a.csv', /no column "start".*`--time`/, ['--time time', [1, 1, 1, 5]]],
  'a header with none of the usual names': ['who,day,type / 1,4,Fall / 1,9,Death', 'a.csv --time day --event type=Fall --death type=Death', /columns are who, day, type/, ['--id who', [1, 1, 1, 9]]],
  'no column of deaths': ['id,time,event / 1,2,1 / 1,5,0', T, /no column "death"/, ['--no-death', [1, 1, 0, 5]]],
  'a status in place of flags': ['id,time,status / 1,2,1 / 1,5,2', `${T} --event status=1`, /no column "death"/, ['--death status=2', [1, 1, 1, 5]]],
  'a date of death that is not named': [WIDE, `${W} --events-columns fall1,fall2`, /For a date of death/, ['--death-date died_on', [2, 2, 1, 652]]],
  'a date of death as a flag': [WIDE, `${W} --events-columns fall1,fall2 --death died_on`, /says when the death/, ['--death-date died_on !--death', [2, 2, 1, 652]]],
  'a day of death as a flag': ['id,time,event,death_day / 1,9,0,9 / 2,4,1, / 2,7,0,', `${T} --death death_day`, /says when/, ['--death-date death_day !--death', [2, 1, 1, 16]]],
  'a date of an event as a flag': [WIDE, `${W} --death-date died_on --event fall1`, /says when the event/, ['--events-columns fall1 !--event', [2, 1, 1, 652]]],
  'a flag as a date of death': [`${TIMED} / 1,2,0,0 / 2,5,0,1`, `${T} --death-date death`, /no date of death/, ['--death death !--death-date', [2, 0, 1, 7]]],
  'one column for start and stop': [`${TIMED} / 1,2,1,0 / 1,5,0,1`, 'a.csv --start time --stop time', /same column/, ['--time time !--start !--stop', [1, 1, 1, 5]]],
  'a word among yes and no': [diary('event', 'No', 'Unknown', 'Yes', 'No'), P, /"Unknown" at line 3/, ['--censored Unknown', [3, 1, 1, 315]], ['--event event=Yes,Unknown', [3, 2, 1, 315]]],
  'counts in a column called event': [diary('event', 0, 3, 0, 1), P, /counts events/, ['--count event', [3, 4, 1, 120]]],
  'counts as a flag': ['id,start,stop,falls,death / 1,0,30,3,0 / 1,30,60,2,0 / 2,0,30,1,1', 'a.csv --event falls', /counts events/, ['--count falls !--event', [2, 6, 1, 90]]],
  'a flag that is missing': [`${SS} / 1,0,30,1,0 / 1,30,60,,0 / 1,60,90,0,0`, 'a.csv', /needs a yes or a no/, ['--censored NA', [1, 1, 0, 90]], ['--count event', [1, 1, 0, 60]], [[',,', ',1,'], [1, 2, 0, 90]]],
  'a code that nothing claims': ['id,time,s / 1,2,1 / 1,5,2 / 2,4,3 / 3,1,0', `${T} --event s=1 --death s=2`, /"3" at line 4/, ['--death s=2,3 !--death', [3, 1, 2, 10]], ['--event s=1,3 !--event', [3, 2, 1, 10]], ['--censored 3', [3, 1, 1, 10]]],
  'a death among the codes of events': ['id,time,s / 1,2,1 / 1,5,2 / 2,4,0', `${T} --event s=1 --no-death`, /"2" at line 3/, ['--death s=2 !--no-death', [2, 1, 1, 9]]],
  '1 and 2 for no and yes': [`${TIMED} / 1,2,0,1 / 2,5,0,2`, T, /2 is the death/, ['--death death=2', [2, 0, 1, 7]]],
  'reasons for censoring as a flag': [ADTTE, `${A} --where PARAMCD=OS --no-event --death CNSR`, /marks censoring/, ['--death CNSR=0 !--death', [3, 0, 1, 905]]],
  'one code for both outcomes': ['id,time,s / 1,2,1 / 1,5,2', `${T} --event s --death s`, /same rows/, ['--death s=2 !--death', [1, 1, 1, 5]]],
  'CNSR for both outcomes': [ADTTE, `${A} --event CNSR=0 --death CNSR=0`, /same rows/, ['--event-where CNSR=0 --event-where PARAMCD=HOSP1,HOSP2,HOSP3 --death-where CNSR=0 --death-where PARAMCD=OS !--event !--death', [3, 3, 1, 905]]],
  'other terms in a table of events': ['id,day,term / 1,30,Fall / 1,40,Headache / 2,50,Rash / 3,20,Fall', `${P} --event term=Fall`, /2 of the 4 rows/, ['--events-where term=Fall !--event', [3, 2, 1, 315]]],
  'too many codes to list': [`id,time,s,death / ${[...'abcdeghijklm'].map((s, k) => `${k},1,${s},0`).join(' / ')}`, `${T} --event s=a`, /no other value/, ['--event-where s=a !--event', [12, 1, 0, 12]]],
  'a condition that no row meets': ['id,day,term / 1,30,Fall / 1,40,Rash', `${P} --events-where term=Fal`, /no row meets[^]*Did you mean 'Fall'/, [['Fall', 'Fal'], [3, 1, 1, 315]]],
  'a count that is none': [diary('falls', 0, 1.5, 2, 0), `${P} --count falls`, /not a count/, [['1.5', ''], [3, 2, 1, 90]]],
  'dates with no origin': ['id,rand,time,event,death / 1,20220110,20220315,1,0 / 1,20220110,20230110,0,0', T, /which is a date/, ['--origin rand', [1, 1, 0, 365]]],
  'day and month either way round': ['id,rand,time,event,death / 1,01/02/2021,01/03/2021,0,0', `${T} --origin rand`, /either way round/, ['--date-order dmy', [1, 0, 0, 28]], ['--date-order mdy', [1, 0, 0, 1]]],
  'day and month both ways round': ['id,rand,time,event,death / 1,13/01/2021,02/13/2021,0,0', `${T} --origin rand`, /Spell all dates one way/, [['02/13', '13/02'], [1, 0, 0, 31]]],
  'a year that may be first': ['id,rand,time,event,death / 1,24-01-15,24-03-15,0,0', `${T} --origin rand`, /four digits/, [[/24-/g, '2024-'], [1, 0, 0, 60]]],
  'a date that is none': ['id,d / 1,2022-02-30', D, /not a date. Write it as/, [['02-30', '03-02'], [3, 1, 1, 1017]]],
  'a serial number among dates': ['id,d / 1,44635 / 1,2022-08-20', D, /format the column as dates/, [['44635', '2022-03-15'], [3, 2, 1, 1017]]],
  'a date among serial numbers': ['id,rand,time,event,death / 1,44571,2022-03-15,0,0', `${T} --origin rand`, /write all dates one way/, [['2022-03-15', '44635'], [1, 0, 0, 64]]],
  'a date among times': [`${TIMED} / 1,2,1,0 / 1,5,1,0 / 1,2022-01-09,0,0`, T, /one way/, [['2022-01-09', '9'], [1, 2, 0, 9]]],
  'a time that is none': [`${TIMED} / 1,5 d,0,0`, T, /plain numbers/, [[' d', ''], [1, 0, 0, 5]]],
  'a time that is missing': [`${TIMED} / 1,,1,0 / 1,5,0,0`, T, /remove the row/, [[',,', ',2,'], [1, 1, 0, 5]]],
  'a decimal mark in doubt': ['id\ttime\tevent\tdeath / 1\t1,250\t0\t0', T, /could be 1250 or 1.25/, ['--decimal .', [1, 0, 0, 1250]], ['--decimal ,', [1, 0, 0, 1.25]]],
  'months beside dates': ['id,month / 1,3', 'dated.csv --origin rand --time end --events a.csv --events-time month', /as days or as dates/, [[',3', ',2022-04-10'], [3, 1, 1, 1017]]],
  'a stand-in for an end': [DATED.replace('2023-01-10', '9999-12-31'), `${W} --no-event`, /unknown date. Write the real date\.$/, [['9999-12-31', '2023-01-10'], [3, 0, 1, 1017]]],
  'a stand-in for an entry': [DATED.replace('2022-02-14', '1900-01-01'), `${W} --no-event`, /unknown date. Write the real date\.$/, [['1900-01-01', '2022-02-14'], [3, 0, 1, 1017]]],
  'a stand-in for no death': [WIDE.replace(',,', ',9999-12-31,'), `${W} --no-event --death-date died_on`, /unknown date/, ['--missing-codes died_on=9999-12-31', [2, 0, 1, 652]]],
  'a row with no id': [`${TIMED} / 1,2,1,0 / ,5,0,0`, T, /an id is needed/, [[' ,5', ' 1,5'], [1, 1, 0, 5]]],
  'a row with no site': ['id,site,time,event,death / 1,A,2,0,0 / 1,,5,0,0', `${T} --id-within site`, /on every row/, [[',,', ',B,'], [2, 0, 0, 7]]],
  'events of nobody': ['id,day / 01,30 / 2,40', P, /leading zeros.*their 1 row/, [['01', '1'], [3, 2, 1, 315]]],
  'a cell with the delimiter': [`${TIMED},note / 1,2,0,0,a,b`, T, /quotation marks round/, [['a,b', '"a,b"'], [1, 0, 0, 2]]],
  'two columns of one name': [`${TIMED},time / 1,2,0,0,7`, T, /Rename all but one/, [['death,time', 'death,other'], [1, 0, 0, 2]]],
  'a negative time': [`${TIMED} / 1,-2,0,0`, T, /cannot be negative/, [['-', ''], [1, 0, 0, 2]]],
  'an event before entry': ['id,d / 1,2021-12-15 / 2,2022-05-01', D, /leaves out 1 event/, ['--events-before-entry drop', [3, 1, 1, 1017]]],
  'an interval before entry': [`${SS} / 1,-9,-4,1,0 / 1,-4,3,1,0 / 1,3,8,0,0`, 'a.csv', /leaves out 1 event/, ['--events-before-entry drop', [1, 1, 0, 8]]],
  'a negative gap': [`${TIMED} / 1,2,1,0 / 1,-3,0,0`, 'a.csv --gap time', /negative gap/, [['-', ''], [1, 1, 0, 5]]],
  'an interval backwards': [`${SS} / 1,5,2,0,0`, 'a.csv', /stops before it starts/, [['5,2', '0,5'], [1, 0, 0, 5]]],
  'an episode backwards': ['id,day,out / 1,30,20', `${P} --events-end out`, /ends before it starts/, [['20', '40'], [3, 1, 1, 305]]],
  'an event with no time': ['id,day,place / 1,30,home / 1,,home', P, /leaves out 1 event/, ['--events-without-time drop', [3, 1, 1, 315]], [[',,', ',50,'], [3, 2, 1, 315]]],
  'an end only in the date of death': ['id,rand,time,died_on / 1,2022-01-01,,2022-01-11 / 2,2022-01-01,7,', `${T} --no-event --death-date died_on`, /no end of follow-up/, ['--origin rand', [2, 0, 1, 17]]],
  'two clusters': [`${TIMED},practice / 1,2,1,0,A / 1,5,0,0,B`, T, /more than one cluster/, [['B', 'A'], [1, 1, 0, 5]]],
  'no cluster': [`${TIMED},practice / 1,2,0,0,A / 2,5,0,0,`, T, /no cluster/, ['--no-cluster', [2, 0, 0, 7]]],
  'two entry dates': ['id,rand,time,event,death / 1,2022-01-01,2022-01-05,1,0 / 1,2022-01-02,2022-01-09,0,0', `${T} --origin rand`, /more than one entry date/, [['01-02', '01-01'], [1, 1, 0, 8]]],
  'no entry date': [DATED.replace('2022-02-14', ''), `${W} --no-event`, /no entry date/, [[',,', ',2022-02-14,'], [3, 0, 1, 1017]]],
  'two dates of death': ['id,time,event,died / 1,2,1,5 / 1,5,0,6', `${T} --death-date died`, /more than one date of death/, [['6', '5'], [1, 1, 1, 5]]],
  'a participant twice': ['id,followed,death,day / 1,120,0,30 / 1,120,0,60 / 2,120,0, / 3,75,1,', 'a.csv --time followed --events people.csv --events-time followed', /name the same file as `--events`/, ['--events a.csv --events-time day !--events !--events-time', [3, 2, 1, 315]]],
  'merged rows that disagree': ['id,form,followed,death,day / 1,end,120,0, / 1,fall,30,0,30', 'a.csv --time followed --events a.csv --events-time day', /disagree in column "followed"/, [['fall,30', 'fall,'], [1, 1, 0, 120]]],
  'a row twice': [`${SS} / 1,0,2,1,0 / 1,0,2,1,0 / 1,2,5,0,0`, 'a.csv', /no row is there twice/, [['1,0,2,1,0 / ', ''], [1, 1, 0, 5]]],
  'a count twice': ['id,day,falls / 1,30,2 / 1,30,2', `${P} --count falls`, /no row is there twice/, [['1,30,2 / ', ''], [3, 2, 1, 30]]],
  'an event after death': ['id,day / 3,70 / 3,80 / 3,90', P, /after their death.*leaves out 2 events/, ['--events-after-end drop', [3, 1, 1, 315]]],
  'an event after the end': ['id,day / 1,70 / 1,180', P, /end of their follow-up.*leaves out 1 event/, ['--events-after-end drop', [3, 1, 1, 315]]],
  'follow-up after death': [`${SS} / 1,0,2,0,1 / 1,2,5,0,0`, 'a.csv', /leaves out 1 row, with no event/, ['--events-after-end drop', [1, 0, 1, 2]]],
  'gaps that put an event after the end': [`${TIMED} / 1,30,1,0 / 1,45,1,0 / 1,20,0,1`, T, /^[^\n]*since the row before/, ['--gap time !--time', [1, 2, 1, 95]]],
  'intervals that all start at 0': [`${SS} / 1,0,30,1,0 / 1,0,20,1,0 / 1,0,40,0,0`, 'a.csv', /every interval starts at 0/, ['--gap stop', [1, 2, 0, 90]], ['--time stop', [1, 2, 0, 40]]],
  'stacked strata': ['id,start,stop,status,strata / 1,0,2,1,R / 1,2,5,0,R / 1,0,5,1,T1 / 2,0,4,0,R / 2,0,4,0,T1', 'a.csv --event status --no-death', /stack/, ['--event-where status=1 --event-where strata=R --death-where status=1 --death-where strata=T1 !--event !--no-death', [2, 1, 1, 9]]],
  'ids that start again in start–stop rows': [`${SS},centre / 1,0,2,1,0,A / 1,2,5,0,0,A / 1,0,4,0,1,B`, 'a.csv', /gives 2 participants and not 1/, ['--id-within centre', [2, 1, 1, 9]]],
};

// prettier-ignore
const WARNINGS: Record<string, Case> = {
  'a count that is not used': [diary('falls', 0, 3, 0, 1), P, /"falls" is not used.*gives 4/, ['--events-count falls', [3, 4, 1, 120]]],
  'a count with no zeros': ['id,day,n_falls / 1,30,2 / 1,90,1 / 2,60,3', P, /"n_falls" is not used.*gives 6/, ['--events-count n_falls', [3, 6, 1, 150]]],
  'a count under a foreign name': [diary('Stürze', 0, 2, 0, 0, 1, 0, 0, 0), P, /"Stürze" is not used/, ['--events-count Stürze', [3, 3, 1, 240]]],
  'a flag that is not used': [diary('fell', 'No', 'Yes', 'No', 'No'), P, /"fell" is not used.*gives 1/, ['--event fell', [3, 1, 1, 315]]],
  'a status that is not used': ['id,day,status / 1,30,1 / 1,120,0 / 2,120,0', P, /"status" is not used/, ['--event status', [3, 1, 1, 315]]],
  'a count beside its flag': ['id,start,stop,event,n,death / 1,0,30,1,3,0 / 1,30,60,0,0,0', 'a.csv', /one event at most.*gives 3/, ['--count n', [1, 3, 0, 60]]],
  'counts as codes': ['id,start,stop,falls,death / 1,0,30,0,0 / 1,30,60,3,0 / 1,60,90,2,0', 'a.csv --event falls=2,3', /read as codes.*gives 5/, ['--count falls !--event', [1, 5, 0, 90]]],
  'kinds of event': ['id,day,term / 1,30,Fall / 1,40,Rash / 3,20,Fall', P, /keeps 2 of 3 rows/, ['--events-where term=Fall', [3, 2, 1, 315]]],
  'deaths among the events': ['id,day,type / 1,30,Fall / 3,75,Death', P, /keeps 1 of 2 rows/, ['--events-where type=Fall', [3, 1, 1, 315]]],
  'CNSR as the event': ['USUBJID,AVAL,CNSR / S1,30,0 / S2,200,1 / S3,120,1', `${A} --event CNSR --no-death`, /marks censoring/, ['--event CNSR=0 !--event', [3, 1, 0, 350]]],
  'censored as the event': ['id,time,censored / 1,30,0 / 2,200,1 / 3,120,1', `${T} --event censored --no-death`, /marks censoring/, ['--event censored=0 !--event', [3, 1, 0, 350]], ['--event censored=1 !--event', [3, 2, 0, 350]]],
  'alive as the death': ['id,time,event,alive / 1,30,0,0 / 2,20,0,1 / 3,10,0,1', `${T} --death alive`, /marks survival/, ['--death alive=0 !--death', [3, 0, 1, 60]]],
  'CNSR that is ignored': [ADTTE, `${A} --event PARAMCD=HOSP1,HOSP2,HOSP3 --death PARAMCD=OS`, /3 of the 6 events and 2 of the 3 deaths/, ['--event-where PARAMCD=HOSP1,HOSP2,HOSP3 --event-where CNSR=0 --death-where PARAMCD=OS --death-where CNSR=0 !--event !--death', [3, 3, 1, 905]]],
  'CNSR in a table of events': ['id,day,CNSR / 1,30,0 / 1,120,1 / 2,120,1', P, /2 of the 3 events/, ['--event-where CNSR=0', [3, 1, 1, 315]]],
  'stacked parameters': [ADTTE, `${A} --event CNSR=0 --no-death`, /stack/, ['--event-where CNSR=0 --event-where PARAMCD=HOSP1,HOSP2,HOSP3 --death-where CNSR=0 --death-where PARAMCD=OS !--event !--no-death', [3, 3, 1, 905]]],
  'stacked parameters with no death': ['USUBJID,PARAMCD,AVAL,CNSR / S1,RASH,30,1 / S1,PFS,90,1 / S2,RASH,20,0 / S2,PFS,50,1', `${A} --event CNSR=0 --no-death`, /keeps 2 of 4 rows/, ['--where PARAMCD=RASH', [2, 1, 0, 50]]],
  'deaths among the events’ conditions': [ADTTE, `${A} --event CNSR=0 --death-where PARAMCD=OS --death-where CNSR=0`, /counts as an event too/, ['--event-where CNSR=0 --event-where PARAMCD=HOSP1,HOSP2,HOSP3 !--event', [3, 3, 1, 905]]],
  'deaths that are not used': ['id,time,event,died / 1,30,0,1 / 2,20,0,0', `${T} --no-death`, /"died" is not used.*gives 1/, ['--death died !--no-death', [2, 0, 1, 50]]],
  'deaths in a reason': [`${TIMED},end_reason / 1,30,0,1,Died / 2,20,0,0,Died / 3,5,0,0,Moved`, T, /death of 1 participant.*gives 2/, ['--death-where end_reason=Died', [3, 0, 2, 55]]],
  'deaths in a status': ['id,time,event,status / 1,10,1,1 / 1,30,0,2 / 2,20,0,0', `${T} --no-death`, /"status" is not used/, ['--death-where status=2 !--no-death', [2, 1, 1, 50]]],
  'gaps, by their order': ['id,enum,time,event,death / 1,1,100,1,0 / 1,2,20,1,0 / 1,3,245,0,0', T, /"enum" goes up/, ['--gap time !--time', [1, 2, 0, 365]]],
  'gaps, by their name': ['id,gap_days,event,death / 1,10,1,0 / 1,20,0,0', 'a.csv --time gap_days', /name says so/, ['--gap gap_days !--time', [1, 1, 0, 30]]],
  'gaps out of order': ['id,enum,time,event,death / 1,2,20,1,0 / 1,1,100,1,0 / 1,3,5,0,0', 'a.csv --gap time', /sort the file/, [[/(1,2,20,1,0) \/ (1,1,100,1,0)/, '$2 / $1'], [1, 2, 0, 125]]],
  'Excel’s day numbers': ['id,rand,time,event,death / 1,44571,44635,1,0 / 1,44571,44936,0,0', T, /day numbers/, ['--origin rand', [1, 1, 0, 365]]],
  'SAS’s and Stata’s day numbers': [`${SS} / 1,22655,22719,1,0 / 1,22719,23020,0,0`, 'a.csv', /day numbers/, ['--origin start', [1, 1, 0, 365]]],
  'dates as seconds': ['id,rand,time,event,death / 1,2022-01-10,1673308800,0,0', T, /counted in seconds/, [['1673308800', '2023-01-10', '--origin rand'], [1, 0, 0, 365]]],
  'a date far from the others': [DATED.replace('2022-02-14', '1922-02-14'), `${W} --no-event`, /30 years from the others/, [['1922', '2022'], [3, 0, 1, 1017]]],
  'study days beside dates': ['id,d / 2,287', D, /read as days since entry/, ['--first-day 1', [3, 1, 1, 1017]], ['--first-day 0', [3, 1, 1, 1017]]],
  'a decimal mark that is assumed': [`${TIMED} / 1,"1,250",0,0`, T, /is read as 1250/, ['--decimal ,', [1, 0, 0, 1.25]]],
  'codes for a missing covariate': [`${TIMED},age / 1,5,0,0,74 / 2,5,0,0,-99 / 3,5,0,1,999`, T, /-99 and 999 in column "age"/, ['--missing-codes age=-99,999', [3, 0, 1, 15]], ['--missing-codes age=', [3, 0, 1, 15]]],
  'a code for a missing count': [diary('falls', 0, 99, 2, 1), `${P} --count falls`, /99 in column "falls"/, ['--missing-codes falls=99', [3, 3, 1, 90]]],
  'a code for an unknown end': [`${TIMED} / 1,30,0,0 / 2,9999,0,0`, T, /far from its other times/, [['9999', '40'], [2, 0, 0, 70]], ['--missing-codes time=', [2, 0, 0, 10029]]],
  'a column of events left out': [WIDE, `${W} --death-date died_on --events-columns fall1`, /"fall2" may hold more/, ['--events-columns fall1,fall2 !--events-columns', [2, 2, 1, 652]]],
  'zeros in spare cells': ['id,time,death,e1,e2 / 1,90,0,30,0 / 2,50,1,0,0', `${T} --events-columns e1,e2`, /each 0 among/, ['--missing-codes e1=0 --missing-codes e2=0', [2, 1, 1, 140]]],
  '999 in spare cells': ['id,time,death,e1,e2 / 1,1200,0,30,999 / 2,1100,1,999,999', `${T} --events-columns e1,e2`, /each 999 among/, ['--missing-codes e1=999 --missing-codes e2=999', [2, 1, 1, 2300]]],
  'a discharge that is not used': ['id,d,discharged / 1,2022-03-15,2022-06-15', D, /"discharged" is not used/, ['--events-end discharged', [3, 1, 1, 925]]],
  'an episode with no end': ['id,day,out / 1,100, / 2,10,20', `${P} --events-end out`, /no end/, [['100,', '100,120'], [3, 2, 1, 285]]],
  'an event within an episode': ['id,day,out / 1,10,30 / 1,20,40', `${P} --events-end out`, /join its rows/, [['30 / 1,20,', ''], [3, 1, 1, 285]]],
  'ids that start again': ['id,site,time,event,death / 1,A,20,1,0 / 1,A,300,0,0 / 1,B,50,1,0 / 1,B,200,0,0', T, /gives 2 participants and not 1/, ['--id-within site', [2, 2, 0, 500]]],
  'ids spelt two ways': [`${TIMED} / 07,2,1,0 / 7,5,0,0`, T, /spell them one way/, [['07', '7'], [1, 1, 0, 5]]],
  'ids that were rounded': [`${TIMED} / 1.23457E+11,2,0,0 / 1.23457E+11,5,0,0`, T, /rounded some ids/, [[/1.23457E\+11,(\d)/g, '12345678900$1,$1'], [2, 0, 0, 7]]],
  'an event twice': ['id,day / 1,30 / 1,30', P, /no row is there twice/, [['1,30 / ', ''], [3, 1, 1, 315]]],
  'a line short of cells': [`${TIMED},age,treat / 1,5,0,0,1`, T, /left out in the middle/, [['0,1', '0,,1'], [1, 0, 0, 5]]],
  'a cluster that is assumed': [`${TIMED},practice / 1,5,0,0,A`, T, /used as the cluster/, ['--no-cluster', [1, 0, 0, 5]]],
  'late entry': [`${SS} / 1,71,72,1,0 / 1,72,74,0,0 / 2,80,81,0,1`, 'a.csv', /first seen alive/, ['--late-entry', [2, 1, 1, 4]]],
};

const attempt = (file, words) => among({ 'a.csv': file, 'people.csv': PEOPLE, 'dated.csv': DATED }, () => typed(words));

function follow([file, command, pattern, ...ways]: Case, stops: boolean) {
  return async () => {
    const { counts, said } = await attempt(file, wordsOf(command));
    assert.match(said, pattern);
    assert.equal(counts === undefined, stops, said);
    for (const [way, right] of ways) {
      let words = wordsOf(command);
      const flags = typeof way === 'string' ? way : way[2];
      if (flags) {
        const [added, ...taken] = flags.split(' !');
        // A message may name a flag and leave its value to the user.
        for (const flag of added.split(/ (?=--)/))
          assert.ok(
            said.replaceAll("'", '').includes(flag) || said.includes(`\`${flag.split(' ')[0]}\``),
            `${flag} is not in: ${said}`,
          );
        const isTaken = (word, k) => taken.includes(word) || (taken.includes(words[k - 1]) && !word.startsWith('--'));
        words = [...words.filter((word, k) => !isTaken(word, k)), ...wordsOf(added)];
      }
      const after = await attempt(typeof way === 'string' ? file : file.replace(way[0], way[1]), words);
      assert.deepEqual(after.counts, right, `${way}: ${after.said}`);
      assert.doesNotMatch(after.said, pattern);
    }
  };
}

describe('an error’s advice gives the right counts', () => {
  for (const [name, one] of Object.entries(ERRORS)) it(name, follow(one, true));
});

describe('a warning’s advice gives the right counts', () => {
  for (const [name, one] of Object.entries(WARNINGS)) it(name, follow(one, false));
});

describe('a file that needs no advice', () => {
  // prettier-ignore
  const CASES: Record<string, [string, string, number[], RegExp?]> = {
    'a fall at 09:30 on the day of death': ['id,d / 1,2022-03-15 10:00 / 2,2022-11-15 09:30', D, [3, 2, 1, 1017], /and counts\.$/],
    'a diary that ends on a fall': ['id,time,event,death / 1,1,0,0 / 1,2,0,0 / 1,3,1,0 / 2,1,0,0 / 2,2,1,0 / 2,3,0,0', T, [2, 2, 0, 6], /like visits/],
    'deaths at time 0': [`${SS} / 1,0,5,0,1 / 3,0,0,0,1 / 4,0,0,1,1`, 'a.csv', [1, 0, 1, 5], /2 rows, with 1 event and 2 deaths/],
    'a time to the first event': ['USUBJID,AVAL,CNSR / S1,30,0 / S2,200,1', `${A} --event CNSR=0 --no-death`, [2, 1, 0, 230], /time to the first event/],
    'a death after the last visit': ['id,time,event,died_day / 1,30,0,50 / 2,20,0,', `${T} --death-date died_day`, [2, 0, 1, 50], /not at risk of an event in between/],
    'rows from the last to the first': [`${TIMED} / 1,90,0,0 / 1,50,1,0 / 1,20,1,0`, T, [1, 2, 0, 90]],
    'numbered events': ['id,day,event / 1,30,1 / 1,60,2 / 2,10,1', P, [3, 3, 1, 315]],
    'a flag about each event': ['id,day,injury / 1,30,0 / 1,47,1 / 2,10,0', P, [3, 3, 1, 315]],
    'falls before the trial': [`${TIMED},prior_falls,age / 1,30,1,0,2,99 / 1,60,0,0,2,99 / 2,60,0,0,0,88 / 3,9,0,1,0,71`, T, [3, 1, 1, 129]],
  };
  for (const [name, [file, command, right, pattern = /^$/]] of Object.entries(CASES))
    it(name, async () => {
      const { counts, said } = await attempt(file, wordsOf(command));
      assert.deepEqual(counts, right, said);
      assert.match(said, pattern);
    });
});
