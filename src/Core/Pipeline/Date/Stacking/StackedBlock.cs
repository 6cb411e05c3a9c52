using IcePipeline.Pipeline.Date.Counting;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>A horizon as one block shows it. The powers and the resolution are those of <see cref="ColumnReflector"/>.</summary>
/// <param name="Layer">Its number along the whole segment. Those that were never traced have the highest numbers.</param>
/// <param name="MassMetres">The water above it.</param>
/// <param name="BesideMarkedCrust">Whether it has a pick in a trace where a person marked a crust.</param>
internal readonly record struct Reflection(int Layer, float MassMetres, float PowerDb, float FloorDb, float ResolutionMetres, bool Traced, bool BesideMarkedCrust = false);

/// <summary>About a kilometre of a segment, stacked.</summary>
/// <param name="StartMetres">Along the segment.</param>
/// <param name="Place">That of its middle trace; null if it has none.</param>
/// <param name="Family">Blocks with the same number are joined by their horizons.</param>
/// <param name="Climate">Null if the block may not be dated. It then has no reflections.</param>
/// <param name="Reflections">From the top down.</param>
internal sealed record StackedBlock(double StartMetres, double EndMetres, BlockPlace? Place, int Family, RatePrior? Climate, Reflection[] Reflections);

internal sealed record BlockPlace(double Latitude, double Longitude);
