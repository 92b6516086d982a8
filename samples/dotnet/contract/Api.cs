using System;
using System.Collections.Generic;

// What the actions of a controller return. web/client.ts says what it expects of each.
public class OrdersController
{
    public object GetOrder(Guid id)
    {
        var lines = new[] { new { SKU = "A-1", Quantity = 2 } };
        return new { Id = id, PlacedAt = DateTime.UtcNow, Total = 19.90m, Paid = (bool?)null, Lines = lines };
    }

    public object GetCustomer(long id)
    {
        return new { CustomerId = id, Name = "Acme", Tags = new List<string> { "new" } };
    }

    public object GetHealth()
    {
        return new { Status = "ok", Details = new object() };
    }
}
