package host_test

import (
	"testing"

	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/lifereg"
	"github.com/fidhost/fidhost/plugins/linreg"
)

// A unit failed at 5, and another outlasted 9.
const lives = "time=[5 9] status=[1 0]"

func TestLayoutsOfLifetimes(t *testing.T) {
	times, values := intervalcensor.Model{}, gamma.Model{}
	check(t, []reading{
		{times, "time,censored 5,0 9,1", "", lives, ""},
		{times, "USUBJID,AVAL,CNSR,PARAMCD,STARTDT,ADT a,5,0,OS,2021-01-01,2021-01-05 b,9,2,OS,2021-01-01,2021-01-09", "", lives, ""},
		{times, "AVAL,CNSR,PARAMCD 5,0,OS 9,1,PFS", "", "add --by PARAMCD", ""},
		{times, "time,cens 5,1 9,0", "", "1 could mean an event or a censored row", ""},
		{times, "time,cens 5,1 9,0", "col:status=cens", lives, ""},
		{times, "time,cens 5,0 9,1", "col:censored=cens", lives, ""},
		{times, "time,censored 5,0 9,1", "col:status=censored", "Give --col censored=censored", ""},
		{times, "time,censored 5,1 9,0", "col:status=censored|event:1", lives, ""},
		{times, "Months,Censor 5,F 9,C", "", lives, ""},
		{times, "OS_MONTHS,OS_STATUS 5,1:DECEASED 9,0:LIVING", "", lives, ""},
		{times, "futime,fustat,rx 5,1,1 9,0,2", "", lives, ""},
		{times, "days,alive 5,no 9,yes", "", lives, ""},
		{times, "time 5 9+", "", lives, ""},
		{times, "time,flag 5,1 9,0", "", `"flag" could be one`, ""},
		{times, "time,flag 5,1 9,0", "col:status=", "time=[5 9] status=[1 1]", ""},
		{times, "days,fail 5,4 9,12", "", "may count the events", ""},
		{times, "time,status 5,F 9,F", "", "false or failed", ""},
		{times, "time,status 5,T 9,F", "", lives, ""},
		{times, "time,status 5,1 9,", "", "line 3: status (\"\") is missing", ""},
		{values, "x,state 5,Failed 9,suspended", "", lives, ""},
		{values, "x,state 5,Ohio 9,Utah", "", "x=[5 9]", ""},
		{values, "strength,status 5,F 9,S", "", lives, ""},
		{values, "x,status 5,1 9,0", "", lives, "censored on the right"},
		{values, "cycles,result 5,failed 9,suspended", "", lives, ""},
		{values, "hours,occurred 5,1 9,0", "", "left=[-Inf 9] right=[5 +Inf]", ""},
		{values, "Number in State,State F or S,State End Time\n1,F,5\n7,S,9", "", lives + " freq=[1 7]", ""},
		{values, "Number in State,Last Inspected,State F or S,State End Time\n2,3,F,5\n7,9,S,9", "", "left=[3 9] right=[5 +Inf] freq=[2 7]", ""},
		{values, "Start,End,Frequency *,5,2 5,9,3 9,*,4", "", "left=[-Inf 5 9] right=[5 9 +Inf] freq=[2 3 4]", ""},
		{values, "start,end 2001,2005 2003,2004", "", "if the time is their difference", ""},
	})
}

func TestCompetingRisks(t *testing.T) {
	times := intervalcensor.Model{}
	check(t, []reading{
		{times, "time,status 5,1 7,2 9,0", "", "competing risks", ""},
		{times, "time,status 5,relapse 7,death 9,censored", "", "competing risks", ""},
		{times, "time,status 5,dead 7,died 9,censored", "", "time=[5 7 9] status=[1 1 0]", ""},
		{times, "time,status 5,1 7,2 9,0", "event:2", "time=[5 7 9] status=[0 1 0]", ""},
		{times, "time,status 5,1 7,2 9,0", "event:2|event:1", "time=[5 7 9] status=[1 1 0]", ""},
		{times, "time,status 5,1 7,2 9,0", "event:3", "one of: 0, 1, 2", ""},
		{times, "time,status 5,2 9,1", "", "add --event 2", ""},
		{lifereg.Model{}, "t,s,a 5,2,1 9,1,3", "set:formula=Surv(t,s)~a", lives + " a=[1 3]", ""},
		{lifereg.Model{}, "t,s,a 5,3,1 9,1,3", "set:formula=Surv(t,s==3)~a", lives + " a=[1 3]", ""},
		{linreg.Model{}, "y,status,a 5,1,1 9,0,3", "set:formula=y~a", "y=[5 9] a=[1 3]", "--model lifereg"},
		{linreg.Model{}, "time,status,a 5,1,1 9,0,3", "", "--model lifereg", ""},
	})
}

func TestDetectionLimits(t *testing.T) {
	const below = "left=[-Inf 2] right=[0.5 2]"
	values := gamma.Model{}
	check(t, []reading{
		{values, "value <0.5 2", "", below, ""},
		{values, "site;Pb\nA;< 0,5\nB;2", "", below, ""},
		{values, "value ≤0.5 2 >100", "", "left=[-Inf 2 100] right=[0.5 2 +Inf]", ""},
		{values, "value ND 2 3", "", "as in <0.5", ""},
		{values, "result,remark 0.5,< 2,", "", below, ""},
		{values, "result,qualifier 0.5,U 2,J", "", below, ""},
		{values, "Cd,Depth,CdCen 0.5,3,TRUE 2,8,FALSE", "", below, ""},
		{values, "As,D_As 0.5,0 2,1", "", below, ""},
		{values, "value,censored 0.5,TRUE 2,FALSE", "", "--censoring left", ""},
		{values, "value,status 0.5,censored 2,observed", "", "--censoring left", ""},
		{values, "value,censored 0.5,TRUE 2,FALSE", "censoring:left", below, ""},
		{lifereg.Model{}, "conc,censored,a 0.5,1,1 2,0,3", "set:formula=conc~a", "--censoring left", ""},
		{linreg.Model{}, "y,a <0.5,1 2,3", "", "would bias the result", ""},
	})
}

func TestDatesAndEntries(t *testing.T) {
	times := intervalcensor.Model{}
	check(t, []reading{
		{times, "start,end,status 2020-02-27,2020-03-03,1 2021-01-01,2021-01-10,0", "", lives, ""},
		{times, "start,end,status 27/02/2020,03/03/2020,1 01/01/2021,10/01/2021,0", "", lives, ""},
		{times, "start,end,status 2/27/2020,3/3/2020,1 1/1/2021,1/10/2021,0", "", lives, ""},
		{times, "start,end,status 43888,43893,1 44197,44206,0", "", lives, "a workbook has numbered"},
		{times, "start,end,status 01/02/2020,06/02/2020,1 01/01/2021,10/01/2021,0", "", "--dates day-first", ""},
		{times, "start,end,status 01/02/2020,06/02/2020,1 01/01/2021,10/01/2021,0", "dates:day-first", lives, ""},
		{times, "start,end,status 13/02/2020,18/02/2020,1 1/1/2021,1/20/2021,0", "", "line 3: end (\"1/20/2021\") is no day", ""},
		{times, "start,end,status 2020-03-03,2020-02-27,1", "", "is before the start", ""},
		{times, "start,end,status 2020-02-27,2020-03-03,1 2021-01-01,,0", "", "last seen", ""},
		{times, "start,entry,end,status 2020-02-27,2020-02-29,2020-03-03,1 2021-01-01,2020-01-01,2021-01-10,0", "", lives + " entry=[2 0]", ""},
		{times, "time,status,entry 5,1,2 9,0,3", "", lives + " entry=[2 3]", ""},
		{times, "entry,exit,time,status 2,5,3,1 3,9,6,0", "", lives + " entry=[2 3]", `"time" was not used`},
		{times, "start,stop,event 2,5,1 3,9,0", "", lives + " entry=[2 3]", ""},
		{times, "start,end,event 2,5,1 3,9,0", "", "--col entry=start --col time=end", ""},
		{gamma.Model{}, "entry,x 1,5 2,9 3,7", "", "x=[5 7 9]", ""},
	})
}
