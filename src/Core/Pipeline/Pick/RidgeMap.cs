namespace IcePipeline.Pipeline.Pick;

/// <summary>The crests of an edge map, column by column and from the top down. Layers can be picked from it at any threshold.</summary>
/// <param name="ColumnStarts">Where each column's crests begin in the other arrays, and last their length.</param>
/// <param name="Rows">Each crest's fractional row in the prepared picture.</param>
/// <param name="Strengths">The model's probability at each crest.</param>
internal sealed record RidgeMap(int[] ColumnStarts, float[] Rows, float[] Strengths)
{
    public int Columns => ColumnStarts.Length - 1;
}
