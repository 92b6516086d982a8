export interface Address {
  street: string;
  city: string;
  zip: string;
}

export interface Customer {
  id: string;
  email: string;
  address: Address;
}
