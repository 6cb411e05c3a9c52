using System.Numerics;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Exports;

/// <summary>Turns a transect's picks, which lie trace by trace, into a row for each layer.</summary>
internal sealed class PicksByLayer
{
    private readonly IReadOnlyList<Sounding> _soundings;

    // Picks are sorted by layer into slots. Going to each in that order would miss the cache every time, so they are read in their own.
    private readonly int[] _rowStarts, _slotOfPick, _traceOfSlot;
    private readonly double[] _values;

    public PicksByLayer(IReadOnlyList<Sounding> soundings)
    {
        var layerOfPick = new int[soundings.Sum(sounding => sounding.Picks.Length)];
        var (at, next) = (0, new int[1 + soundings.Max(sounding => sounding.Picks.Length == 0 ? 0 : sounding.Picks.Max(pick => pick.Layer))]);
        foreach (var sounding in soundings)
        {
            foreach (ref readonly var pick in sounding.Picks.AsSpan())
            {
                next[layerOfPick[at++] = pick.Layer]++;
            }
        }

        Layers = [.. Enumerable.Range(0, next.Length).Where(layer => next[layer] > 0)];
        (_soundings, _rowStarts, _slotOfPick, _traceOfSlot, _values) = (soundings, new int[Layers.Length + 1], new int[at], new int[at], new double[at]);
        foreach (var (row, layer) in Layers.Index())
        {
            (_rowStarts[row + 1], next[layer]) = (_rowStarts[row] + next[layer], _rowStarts[row]);
        }

        for (int trace = 0, pick = 0; trace < soundings.Count; trace++)
        {
            for (var end = pick + soundings[trace].Picks.Length; pick < end; pick++)
            {
                _traceOfSlot[_slotOfPick[pick] = next[layerOfPick[pick]]++] = trace;
            }
        }
    }

    public delegate double Reading(Sounding sounding, in LayerPick pick);

    /// <summary>The number of each row's layer, in order.</summary>
    public int[] Layers { get; }

    /// <summary>Takes one value of every pick, for <see cref="Fill"/> to give, and says whether any is known.</summary>
    public bool Load(Reading valueOf)
    {
        var (at, known) = (0, false);
        foreach (var sounding in _soundings)
        {
            foreach (ref readonly var pick in sounding.Picks.AsSpan())
            {
                known |= double.IsFinite(_values[_slotOfPick[at++]] = valueOf(sounding, pick));
            }
        }

        return known;
    }

    /// <summary>Leaves the traces alone in which the row has no known value.</summary>
    public void Fill<T>(int row, Span<T> traces)
        where T : INumber<T>
    {
        for (var slot = _rowStarts[row]; slot < _rowStarts[row + 1]; slot++)
        {
            if (double.IsFinite(_values[slot]))
            {
                traces[_traceOfSlot[slot]] = T.CreateSaturating(_values[slot]);
            }
        }
    }
}
