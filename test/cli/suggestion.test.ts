import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { suggestionFor } from '../../lib/cli/suggestion.js';
import { bmzdp, ROOT } from '../support/workspace.js';
import { gridOf, LAYOUTS, type Person } from '../trial/every-layout.js';
import { fileOf } from '../trial/helpers.js';
import { among, typed, wordsOf } from '../trial/typing.js';
import { workbook } from '../trial/workbook.js';
import { WRITERS } from '../trial/writers.js';

const PEOPLE = Array.from({ length: 12 }, (_, k): Person => {
  const events = [90, 131, 140, 260].slice(0, k % 5).map((day) => day + 3 * k);
  return {
    id: `P${k}`,
    site: 'ABC'[k % 3],
    age: 70 + k,
    entered: 11 * k,
    events,
    end: 300 + 7 * k,
    died: k % 4 ? 0 : 1,
  };
});
const COUNTS = [12, 21, 3, 4062];

/** Runs the suggested command, which must give these counts and have promised them. */
const suggests = (files, right: number[], given = {}) =>
  among(files, async () => {
    const text = (await suggestionFor(Object.keys(files)[0], given))!;
    const { counts } = await typed(wordsOf(/bmzdp describe (.*)/.exec(text)![1]));
    assert.deepEqual(counts, right, text);
    assert.match(text, new RegExp(`give ${right[0]} participants.*, ${right[1]} events? and ${right[2]} death`));
    return text;
  });

describe('the likeliest command', () => {
  for (const [name, write] of Object.entries(LAYOUTS))
    it(`reads ${name}`, async () => {
      const { main, other } = write(PEOPLE);
      const book = workbook({
        Notes: [['Exported on', 'Monday']],
        ...(other && { Events: gridOf(other) }),
        People: gridOf(main),
      });
      assert.match(await suggests({ 'the trial.xlsx': book }, COUNTS), /--cluster site/);
      const files = { 'a.dta': WRITERS.dta(gridOf(main)), ...(other && { 'b.csv': WRITERS.csv(gridOf(other)) }) };
      await suggests(files, COUNTS, other && { events: { table: 'b.csv' } });
    });

  // prettier-ignore
  const OTHERS: Record<string, [string, number[]]> = {
    'Stata’s stset': ['patid,_t0,_t,_d / 1,0,4,1 / 1,4,9,0 / 2,0,7,0', [2, 1, 0, 16]],
    'foreign names': ['Nummer;Beginn;Ende;Sturz / 1;0;4,5;1 / 1;4,5;9;0 / 2;0;7;0', [2, 1, 0, 16]],
    'a status of 1, 2 and 3': ['subject,months,status / 1,4,2 / 1,9,3 / 2,7,1', [2, 1, 1, 16]],
    'a status in words': ['Patient ID,Day,Type / 1,4,Fall / 1,9,Death / 2,3,Fall / 2,7,Withdrew / 3,5,End of study', [3, 2, 1, 21]],
    'counts at visits': ['id,time,priorCount,countA,count / 1,30,4,1,3 / 1,70,4,0,0 / 2,50,0,1,1', [2, 4, 0, 120]],
    'one total a person': ['id,followup_days,n_falls,died / 1,365,3,0 / 2,200,0,1', [2, 3, 1, 565]],
    'two times, each with its status': ['id,rfs_days,rfs,os_days,os / 1,40,1,90,1 / 2,70,0,70,0 / 3,20,1,50,0', [3, 2, 1, 210]],
    'ages': ['id,age_entry,age_exit,fracture,died / 1,71,72.5,1,0 / 1,72.5,74,0,0 / 2,80,81,0,1', [2, 1, 1, 4]],
    'ADTTE with other parameters': ['STUDYID,USUBJID,PARAMCD,PARAM,AVAL,CNSR / X,1,PFS,Progression,4,0 / X,1,TTFH1,First,3,0 / X,1,TTFH2,Second,9,1 / X,1,P9,Time to Death (days),9,0 / X,2,TTFH1,First,7,1 / X,2,P9,Time to Death (days),7,1', [2, 1, 1, 16]],
    'REDCap with two instruments': ['study_no,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,dob,consent_date,rand_date,med_date,fall_date,last_contact,death_date / 1,base,,,1940-05-01,2021-12-01,2022-01-01,,,, / 1,fu,meds,1,,,,2022-01-03,,, / 1,fu,meds,2,,,,2022-01-04,,, / 1,fu,falls,1,,,,,2022-01-05,, / 1,end,,,,,,,,2022-01-11,2022-01-11 / 2,base,,,1941-05-01,2021-12-01,2022-01-01,,,, / 2,end,,,,,,,,2022-01-21,', [2, 1, 1, 30]],
    'REDCap’s labels': ['Record ID,Repeat Instrument,Repeat Instance,Date of randomisation,Date of last contact,Did the participant die?,Date of fall / 1,,,2022-01-01,2022-01-11,Yes, / 1,Falls,1,,,,2022-01-05 / 2,,,2022-01-01,2022-01-21,No,', [2, 1, 1, 30]],
  };
  for (const [name, [file, right]] of Object.entries(OTHERS))
    it(`reads ${name}`, () => suggests({ 'a.csv': file }, right));

  it('reads the bladder trial', () => suggests({ 'a.csv': readFileSync('data/bladder1.csv') }, [116, 189, 28, 3704]));

  it('finds ADSL beside ADAE, and says what its flags leave out', async () => {
    const files = {
      'adae.csv': 'USUBJID,ASTDT,AENDT / A,2022-01-05,2022-01-06 / A,2021-12-05,2021-12-06 / B,2022-01-07,',
      'adsl.csv':
        'USUBJID,TRTSDT,TRTEDT,EOSDT,DTHFL / A,2022-01-01,2022-01-08,2022-01-11,Y / B,2022-01-01,2022-01-08,2022-01-21,',
    };
    assert.match(await suggests(files, [2, 2, 1, 30]), /--events-before-entry drop[^]*left out: 1 event/);
  });

  it('asks for the participants of a table of events, and says where its own guess would stop', async () => {
    const files = {
      'a.csv': 'id,fall_date / 1,2022-01-05',
      'b.csv': 'id,day,event / 1,3,No / 1,6,Unknown / 1,9,Yes',
      'c.csv': 'site,colour / 1,red',
    };
    await among(files, async () => {
      assert.match((await suggestionFor('a.csv'))!, /describe PARTICIPANTS --events a.csv/);
      assert.match((await suggestionFor('b.csv'))!, /would stop: .*"Unknown"/);
      assert.equal(await suggestionFor('c.csv'), undefined);
    });
  });
});

describe('describe with no flags', () => {
  const SUGGESTED = /bmzdp describe \S+ --id id .*\nIt would give/;

  it('keeps its output where the defaults read the file, and suggests on standard error', () => {
    const path = fileOf(WRITERS.csv(gridOf(LAYOUTS['start–stop rows'](PEOPLE).main)));
    const [bare, named] = [[], ['--id', 'id']].map((flags) => bmzdp(['describe', path, ...flags], ROOT));
    assert.deepEqual([bare.status, bare.stdout, named.stderr], [0, named.stdout, '']);
    assert.match(bare.stdout, /33 rows read. Used: 21 for events, 3 for deaths, 9 for ends of follow-up/);
    assert.match(bare.stderr, /--cluster site[^]*12 participants in 3 clusters/);
  });

  it('still fails where they do not, and keeps JSON’s stream clean', () => {
    const [text, json] = [[], ['--json']].map((flags) => bmzdp(['describe', 'data/bladder1.csv', ...flags], ROOT));
    assert.deepEqual([text.status, json.status, json.stdout], [2, 2, '']);
    assert.match(text.stderr, /no column "event"/);
    for (const printed of [text.stdout, json.stderr]) assert.match(printed, SUGGESTED);
  });
});
