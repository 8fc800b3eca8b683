// models/paxos.ts in Quint, with 3 acceptors, 2 values and 3 ballots. Paxos is by Leslie Lamport.
module paxos {
  pure val Acceptors = 0.to(2)
  pure val Values = 0.to(1)
  pure val Ballots = 0.to(2)
  pure val Quorums = Acceptors.powerset().filter(q => q.size() >= 2)

  var prepares: Set[int]
  var promises: Set[{ sender: int, ballot: int, last: (int, int) }]
  var accepts: Set[(int, int)]
  var votes: Set[(int, int, int)]
  var promised: int -> int
  var lastVote: int -> (int, int)

  action init = all {
    prepares' = Set(), promises' = Set(), accepts' = Set(), votes' = Set(),
    promised' = Acceptors.mapBy(_ => -1), lastVote' = Acceptors.mapBy(_ => (-1, 0)),
  }

  action prepare(b) = all {
    prepares' = prepares.union(Set(b)),
    promises' = promises, accepts' = accepts, votes' = votes, promised' = promised, lastVote' = lastVote,
  }

  action promise(a, b) = all {
    prepares.contains(b), b > promised.get(a),
    promised' = promised.set(a, b),
    promises' = promises.union(Set({ sender: a, ballot: b, last: lastVote.get(a) })),
    prepares' = prepares, accepts' = accepts, votes' = votes, lastVote' = lastVote,
  }

  action propose(b, v, q, best) = all {
    accepts.forall(m => m._1 != b),
    q.forall(a => promises.exists(m => m.sender == a and m.ballot == b and m.last._1 <= best)),
    best == -1 or q.exists(a => promises.contains({ sender: a, ballot: b, last: (best, v) })),
    accepts' = accepts.union(Set((b, v))),
    prepares' = prepares, promises' = promises, votes' = votes, promised' = promised, lastVote' = lastVote,
  }

  action accept(a, b, v) = all {
    accepts.contains((b, v)), b >= promised.get(a),
    promised' = promised.set(a, b), lastVote' = lastVote.set(a, (b, v)), votes' = votes.union(Set((a, b, v))),
    prepares' = prepares, promises' = promises, accepts' = accepts,
  }

  action step = {
    nondet a = Acceptors.oneOf()
    nondet b = Ballots.oneOf()
    nondet v = Values.oneOf()
    nondet q = Quorums.oneOf()
    nondet best = (-1).to(2).oneOf()
    any { prepare(b), promise(a, b), propose(b, v, q, best), accept(a, b, v) }
  }

  def isChosen(v) = Ballots.exists(b => Acceptors.filter(a => votes.contains((a, b, v))).size() >= 2)
  val agreement = not(isChosen(0) and isChosen(1))
}
