using System.Numerics;

namespace IcePipeline.Pipeline.Score;

/// <summary>
/// Thins shapes to lines one pixel wide by Guo and Hall's rules (1989), as MATLAB's bwmorph and so the benchmark do.
/// Pixels are added as the threshold falls. Each knows its neighbours, so thinning looks only where a rule can apply.
/// </summary>
internal sealed class Thinner
{
    // For each of the 256 neighbourhoods, whether the first and the second half of a round remove its centre.
    private static readonly bool[][] Removes = [Rules(turn: 0), Rules(turn: 4)];
    private static readonly bool[] EverRemoves = [.. Removes[0].Zip(Removes[1], (first, second) => first || second)];

    private readonly int[] _steps;
    private readonly int[] _places;

    // A canvas with one empty pixel all round, which saves testing for the edge. Only set places of _memberAt are read.
    private readonly ulong[] _set;
    private readonly int[] _memberAt;

    private readonly byte[] _neighbours;
    private readonly bool[] _removed;
    private readonly int[] _listedIn;
    private readonly List<int> _exposed = [];
    private int _listing;

    /// <param name="pixels">Each as <c>row * columns + column</c>. A member is an index into them.</param>
    public Thinner(int rows, int columns, int[] pixels)
    {
        var stride = columns + 2;
        _steps = [1, 1 - stride, -stride, -1 - stride, -1, stride - 1, stride, stride + 1];
        _places = Array.ConvertAll(pixels, pixel => pixel + 2 * (pixel / columns) + stride + 1);
        (_set, _memberAt) = (new ulong[(rows + 2) * stride / 64 + 1], GC.AllocateUninitializedArray<int>((rows + 2) * stride));
        (_neighbours, _removed, _listedIn) = (new byte[pixels.Length], new bool[pixels.Length], new int[pixels.Length]);
    }

    public void Add(int member)
    {
        var place = _places[member];
        _set[place / 64] |= 1UL << place;
        _memberAt[place] = member;
        for (var side = 0; side < 8; side++)
        {
            var beside = place + _steps[side];
            if ((_set[beside / 64] >> beside & 1) != 0)
            {
                _neighbours[member] |= (byte)(1 << side);
                _neighbours[_memberAt[beside]] |= Opposite(side);
                _exposed.Add(_memberAt[beside]);
            }
        }

        _exposed.Add(member);
    }

    /// <summary>Those that thinning removes, of all the members added so far.</summary>
    public List<int> Surplus()
    {
        KeepRemovable(_exposed);
        var (surplus, candidates) = (new List<int>(), new List<int>(_exposed));
        for (var half = 0; candidates.Count > 0; half ^= 1)
        {
            var (removes, first) = (Removes[half], surplus.Count);
            foreach (var member in candidates)
            {
                if (removes[_neighbours[member]])
                {
                    surplus.Add(member);
                    _removed[member] = true;
                }
            }

            for (var index = first; index < surplus.Count; index++)
            {
                TellNeighbours(surplus[index], candidates);
            }

            KeepRemovable(candidates);
        }

        for (var index = surplus.Count - 1; index >= 0; index--)
        {
            _removed[surplus[index]] = false;
            TellNeighbours(surplus[index], null);
        }

        return surplus;
    }

    private static byte Opposite(int side) => (byte)(1 << (side ^ 4));

    /// <summary>Neighbours are numbered anticlockwise from the east.</summary>
    private static bool[] Rules(int turn) => [.. Enumerable.Range(0, 256).Select(neighbours =>
    {
        bool Has(int index) => (neighbours >> (index % 8) & 1) == 1;
        int Count(Func<int, bool> holds) => Enumerable.Range(0, 4).Count(side => holds(2 * side));
        var crossings = Count(i => !Has(i) && (Has(i + 1) || Has(i + 2)));
        var pairs = Math.Min(Count(i => Has(i) || Has(i + 1)), Count(i => Has(i + 1) || Has(i + 2)));
        return crossings == 1 && pairs is 2 or 3 && !((Has(turn + 1) || Has(turn + 2) || !Has(turn + 7)) && Has(turn));
    })];

    /// <summary>Flips a member's bit in its neighbours. Done again in the reverse order, it restores them.</summary>
    private void TellNeighbours(int member, List<int>? told)
    {
        for (uint sides = _neighbours[member]; sides != 0; sides &= sides - 1)
        {
            var side = BitOperations.TrailingZeroCount(sides);
            var neighbour = _memberAt[_places[member] + _steps[side]];
            _neighbours[neighbour] ^= Opposite(side);
            told?.Add(neighbour);
        }
    }

    /// <summary>Leaves, once each, the members that one half of a round or the other would remove.</summary>
    private void KeepRemovable(List<int> members)
    {
        var kept = 0;
        _listing++;
        for (var index = 0; index < members.Count; index++)
        {
            var member = members[index];
            if (EverRemoves[_neighbours[member]] && !_removed[member] && _listedIn[member] != _listing)
            {
                (_listedIn[member], members[kept++]) = (_listing, member);
            }
        }

        members.RemoveRange(kept, members.Count - kept);
    }
}
