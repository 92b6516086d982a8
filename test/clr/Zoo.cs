// Anonymous types in every place that C# allows, beside the generated classes that are not anonymous types.
// Run, it prints the name of each closed one that it creates.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyVersion("1.2.3.4")]
[assembly: InternalsVisibleTo("Zoo.Tests")]

namespace Zoo
{
    public enum Diet : sbyte { Unknown = -1, Plants = 1 }

    public class Animal { public string Name { get; set; } }

    public class Cage<T> : Animal
    {
        public struct Door { }
        public readonly T Occupant = default(T);
        public Diet Diet { get; private set; }
        public int this[int i] { get { return secret; } }
        public static int Count { get; set; }
        int secret = 1;
    }

    static class Keeper
    {
        static object Twice(int n) { return n > 0 ? new { Count = n } : new { Count = -n }; }
        static object Twice(string text) { return new { Count = text.Length }; }
        static object Widened() { return new { Count = 1L }; }
        static object Empty() { return new { }; }
        static object Generic<T>(T value) { return new { Value = value, Values = new[] { value } }; }
        static Expression<Func<int, object>> Tree() { return n => new { Projected = n }; }

        static object Assorted()
        {
            return new
            {
                Größe = (int?)1,
                Grid = new double[1, 1],
                Jagged = new byte[0][],
                Door = new Cage<string>.Door(),
                Cage = new Cage<Uri>(),
                Nested = new[] { new { Count = 1 } }.ToList(),
                Price = 1m,
            };
        }

        // The operands of switch, ldc.i8 and ldc.r8 hold 0x73, the opcode of newobj.
        static object AfterOperands(int n)
        {
            long wide = 0x7373737373737373;
            double real = 1.3599732562037261E+248;
            switch (n) { case 0: wide++; break; case 1: real++; break; case 2: wide--; break; case 3: real--; break; }
            return new { wide, real };
        }

        static object Query() { return (from a in new[] { 1 } let b = a let c = b select a + b + c).First(); }
        static Func<T> Closure<T>(T captured) { return () => captured; }
        static IEnumerable<T> Iterator<T>(T item) { yield return item; }
        static object Tuples() { return Tuple.Create(1, ValueTuple.Create(1, 2)); }

        static void Main()
        {
            foreach (var made in new[] { Twice(1), Widened(), Empty(), Tree().Compile()(1), Assorted(), AfterOperands(1) })
                Console.WriteLine(made.GetType().AssemblyQualifiedName);
            Console.WriteLine(typeof(Keeper).Assembly.FullName);
        }
    }

    public sealed class Pair<A>
    {
        readonly A first;
        public Pair(A first) { this.first = first; }
        public A First { get { return first; } }
        public override string ToString() { return "written by hand"; }
    }
}
