using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Grid;

/// <summary>A cell that has at least one dated year.</summary>
/// <param name="Latitude">With <paramref name="Longitude"/>, the middle of its bins, which is where it was measured.</param>
/// <param name="Years">By the summer that begins each, from the oldest.</param>
internal sealed record GridCell(int Column, int Row, double Latitude, double Longitude, SortedList<int, CellRate> Years)
{
    /// <summary>Over all of the chosen years, and null if the cell lacks any. With no choice, over the years that it has.</summary>
    public CellRate? Mean(YearRange? chosen) => chosen is null ? CellRate.Mean([.. Years.Values])
        : chosen.All().All(Years.ContainsKey) ? CellRate.Mean([.. chosen.All().Select(year => Years[year])])
        : null;
}
