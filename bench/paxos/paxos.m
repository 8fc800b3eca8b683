-- models/paxos.ts in Murphi, with 3 acceptors, 2 values and 3 ballots. Paxos is by Leslie Lamport.
type
  Acceptor: 0..2;
  Value: 0..1;
  Ballot: 0..2;
  Quorum: 0..7;

var
  prepared: array[Ballot] of boolean;
  promisedFresh: array[Acceptor] of array[Ballot] of boolean;
  promisedAfter: array[Acceptor] of array[Ballot] of array[Ballot] of array[Value] of boolean;
  proposed: array[Ballot] of array[Value] of boolean;
  accepted: array[Acceptor] of array[Ballot] of array[Value] of boolean;
  promised: array[Acceptor] of -1..2;
  lastBallot: array[Acceptor] of -1..2;
  lastValue: array[Acceptor] of Value;

function has(q: Quorum; a: Acceptor): boolean;
begin
  return (a = 0 ? q : (a = 1 ? q / 2 : q / 4)) % 2 = 1;
end;

function chosen(b: Ballot; v: Value): boolean;
var votes: 0..3;
begin
  votes := 0;
  for a: Acceptor do
    if accepted[a][b][v] then votes := votes + 1; end;
  end;
  return votes >= 2;
end;

startstate
begin
  clear prepared;
  clear promisedFresh;
  clear promisedAfter;
  clear proposed;
  clear accepted;
  clear promised;
  clear lastBallot;
  clear lastValue;
end;

ruleset b: Ballot do
  rule "prepare" true ==> begin prepared[b] := true; end;
end;

ruleset a: Acceptor; b: Ballot do
  rule "promise" prepared[b] & b > promised[a] ==>
  begin
    promised[a] := b;
    if lastBallot[a] = -1 then promisedFresh[a][b] := true;
    else promisedAfter[a][b][lastBallot[a]][lastValue[a]] := true;
    end;
  end;
end;

ruleset b: Ballot; v: Value; q: Quorum; best: -1..2 do
  rule "propose"
    (q = 3 | q >= 5)
    & !exists w: Value do proposed[b][w] end
    & forall a: Acceptor do
        has(q, a) -> (promisedFresh[a][b] | exists c: Ballot do c <= best & exists w: Value do promisedAfter[a][b][c][w] end end)
      end
    & (best = -1 | exists a: Acceptor do has(q, a) & promisedAfter[a][b][best][v] end)
  ==> begin proposed[b][v] := true; end;
end;

ruleset a: Acceptor; b: Ballot; v: Value do
  rule "accept" proposed[b][v] & b >= promised[a] ==>
  begin
    promised[a] := b;
    lastBallot[a] := b;
    lastValue[a] := v;
    accepted[a][b][v] := true;
  end;
end;

invariant "agreement"
  !(exists b: Ballot do chosen(b, 0) end & exists c: Ballot do chosen(c, 1) end);
