package main
import ("testing";"os";"strings";"time";"github.com/fidhost/fidhost/host";"github.com/fidhost/fidhost/host/table")
func TestProf(t *testing.T){ a:=strings.Split(os.Getenv("P"),"|"); f,_:=os.Open(a[1]); t0:=time.Now(); d,err:=table.Read(f,"f",table.Options{}); if err!=nil{t.Fatal(err)}
 s:=host.Defaults(); s.Options=map[string]string{}; for _,o:=range a[2:]{k,v,_:=strings.Cut(o,"="); if k=="ess"{s.ESS=30000}else{s.Options[k]=v}}
 r,err:=host.Fit(t.Context(),models[a[0]],d,s); if err!=nil{t.Fatal(err)}; t.Log(r.Sampling,time.Since(t0))}
