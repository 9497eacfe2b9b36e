BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
INSERT INTO "api_tokens" VALUES(1,'Paywall','96be30f5a40f590fad69a64a8ad1b9d1bf4e02dcaa9f95bcb8efc9657f42ada0','["content-access/list"]',0,NULL,NULL,'2026-05-14 09:00:00.000000');
INSERT INTO "api_tokens" VALUES(2,'test','668bd3269bf3ad90040cb21431069a299f9e47e35cf22b682267109e0f9a2d08','["content-access/list"]',0,NULL,NULL,'2027-03-10 09:00:00.000000');
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
INSERT INTO "audit_log" VALUES(1,'2026-05-14 09:00:00.000000','admin_tokens.create_view',5,NULL,NULL,'{"api_tokens/1": {}}');
INSERT INTO "audit_log" VALUES(2,'2026-11-15 08:05:00.000000','admin_payments.refund',5,NULL,10,'{"payments/7": {"status": ["paid", "refunded"], "refunded_amount": [0, 10000]}}');
INSERT INTO "audit_log" VALUES(3,'2026-12-10 08:30:00.000000','admin_payments.create_view',5,NULL,2,'{"payments/8": {"status": ["pending", "paid"]}, "subscriptions/13": {}, "families/3": {}}');
INSERT INTO "audit_log" VALUES(4,'2027-03-04 05:18:00.000000','admin_payments.mark',5,NULL,8,'{"payments/12": {"status": ["pending", "paid"]}}');
INSERT INTO "audit_log" VALUES(5,'2027-03-08 07:46:00.000000','admin_webhooks.create_view',5,NULL,NULL,'{"webhook_endpoints/1": {}}');
INSERT INTO "audit_log" VALUES(6,'2027-03-09 08:23:00.000000','admin_payments.create_view',5,NULL,39,'{"users/39": {}, "payments/18": {}}');
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,8,1,1,'demo','good','Visa •••• 4242','2026-09-15 05:28:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(2,2,5,NULL,1,'demo','failing','Visa •••• 0341','2027-03-11 09:00:00.000000','2027-03-11 04:32:00.000000',19,'2027-03-11 04:32:00.000000',1);
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'2lmn210or37n3wwn8756f1tadqpocs19','checkout','succeeded',2,NULL,'2lmn210or37n3wwn8756f1tadqpocs19','http://portal.test/demo/bank/2lmn210or37n3wwn8756f1tadqpocs19','good',1,0,'2025-09-16 06:00:00.000000','2025-09-16 06:05:00.000000');
INSERT INTO "card_attempts" VALUES(2,'mzlym2j7spdq3refcvqj6xbb0jpmkr8l','checkout','succeeded',3,NULL,'mzlym2j7spdq3refcvqj6xbb0jpmkr8l','http://portal.test/demo/bank/mzlym2j7spdq3refcvqj6xbb0jpmkr8l','failing',1,0,'2026-03-11 04:32:00.000000','2026-03-11 04:37:00.000000');
INSERT INTO "card_attempts" VALUES(3,'57up4eh08swlq32aumhuifqp51o9c42l','off_session','succeeded',5,1,NULL,NULL,'good',1,0,'2026-09-15 05:28:00.000000','2026-09-15 05:33:00.000000');
INSERT INTO "card_attempts" VALUES(4,'3ocy9rdbywev3vltocv74jidf8cdr0zg','off_session','failed',19,2,NULL,NULL,'failing',0,0,'2027-03-10 09:00:00.000000','2027-03-10 09:05:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL);
INSERT INTO "child_options" VALUES(2,2,3,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150);
INSERT INTO "child_options" VALUES(5,4,4,12300);
INSERT INTO "child_options" VALUES(6,5,3,NULL);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles');
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts');
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,1,NULL,NULL,'2025-09-16 06:00:00.000000',0,NULL);
INSERT INTO "families" VALUES(2,8,NULL,4,'2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "families" VALUES(3,2,'Lumen Studio',NULL,'2026-12-10 08:30:00.000000',1,'2027-03-07 07:09:00.000000');
INSERT INTO "families" VALUES(4,25,NULL,NULL,'2027-01-24 06:15:00.000000',1,'2027-03-09 08:23:00.000000');
INSERT INTO "families" VALUES(5,9,NULL,NULL,'2027-02-08 05:30:00.000000',0,NULL);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2025-09-16 06:00:00.000000','started','customer',1,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,1,'2025-09-17 06:37:00.000000','activated','customer',6,6,'{}');
INSERT INTO "family_history" VALUES(3,1,'2026-02-03 07:20:00.000000','activated','customer',7,7,'{}');
INSERT INTO "family_history" VALUES(4,2,'2026-04-04 04:20:00.000000','started','customer',8,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(5,2,'2026-04-04 04:20:00.000000','activated','customer',4,4,'{}');
INSERT INTO "family_history" VALUES(6,2,'2026-04-04 04:20:00.000000','manager_added','customer',8,NULL,'{"email": "pavel.hora@example.com"}');
INSERT INTO "family_history" VALUES(7,1,'2026-09-15 05:28:00.000000','renewed','system',NULL,NULL,'{"end_at": "2027-09-16T06:00:00Z", "count": 2}');
INSERT INTO "family_history" VALUES(8,3,'2026-12-10 08:30:00.000000','started','staff',5,NULL,'{"count": 33}');
INSERT INTO "family_history" VALUES(9,3,'2026-12-11 04:07:00.000000','named','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(10,3,'2026-12-11 04:07:00.000000','join_link_set','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(11,3,'2026-12-11 04:07:00.000000','activated','customer',11,11,'{}');
INSERT INTO "family_history" VALUES(12,3,'2026-12-12 04:44:00.000000','activated','customer',12,12,'{}');
INSERT INTO "family_history" VALUES(13,3,'2026-12-15 06:35:00.000000','activated','customer',13,13,'{}');
INSERT INTO "family_history" VALUES(14,3,'2026-12-19 04:03:00.000000','activated','customer',14,14,'{}');
INSERT INTO "family_history" VALUES(15,3,'2026-12-22 05:54:00.000000','activated','customer',15,15,'{}');
INSERT INTO "family_history" VALUES(16,3,'2026-12-26 08:22:00.000000','activated','customer',16,16,'{}');
INSERT INTO "family_history" VALUES(17,3,'2026-12-29 05:13:00.000000','activated','customer',17,17,'{}');
INSERT INTO "family_history" VALUES(18,3,'2027-01-02 07:41:00.000000','activated','customer',18,18,'{}');
INSERT INTO "family_history" VALUES(19,3,'2027-01-05 04:32:00.000000','activated','customer',19,19,'{}');
INSERT INTO "family_history" VALUES(20,3,'2027-01-09 07:00:00.000000','activated','customer',20,20,'{}');
INSERT INTO "family_history" VALUES(21,3,'2027-01-12 08:51:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(22,3,'2027-01-16 06:19:00.000000','activated','customer',22,22,'{}');
INSERT INTO "family_history" VALUES(23,3,'2027-01-19 08:10:00.000000','activated','customer',23,23,'{}');
INSERT INTO "family_history" VALUES(24,3,'2027-01-23 05:38:00.000000','activated','customer',24,24,'{}');
INSERT INTO "family_history" VALUES(25,4,'2027-01-24 06:15:00.000000','started','customer',25,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(26,3,'2027-01-26 07:29:00.000000','activated','customer',26,26,'{}');
INSERT INTO "family_history" VALUES(27,3,'2027-01-30 04:57:00.000000','activated','customer',27,27,'{}');
INSERT INTO "family_history" VALUES(28,3,'2027-02-02 06:48:00.000000','activated','customer',28,28,'{}');
INSERT INTO "family_history" VALUES(29,3,'2027-02-06 04:16:00.000000','activated','customer',29,29,'{}');
INSERT INTO "family_history" VALUES(30,5,'2027-02-08 05:30:00.000000','started','customer',9,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(31,3,'2027-02-09 06:07:00.000000','activated','customer',30,30,'{}');
INSERT INTO "family_history" VALUES(32,3,'2027-02-13 08:35:00.000000','activated','customer',31,31,'{}');
INSERT INTO "family_history" VALUES(33,3,'2027-02-16 05:26:00.000000','activated','customer',32,32,'{}');
INSERT INTO "family_history" VALUES(34,3,'2027-02-20 07:54:00.000000','activated','customer',33,33,'{}');
INSERT INTO "family_history" VALUES(35,3,'2027-02-23 04:45:00.000000','activated','customer',34,34,'{}');
INSERT INTO "family_history" VALUES(36,4,'2027-02-26 06:36:00.000000','activated','customer',35,35,'{}');
INSERT INTO "family_history" VALUES(37,3,'2027-02-27 07:13:00.000000','activated','customer',36,36,'{}');
INSERT INTO "family_history" VALUES(38,3,'2027-03-02 04:04:00.000000','activated','customer',37,37,'{}');
INSERT INTO "family_history" VALUES(39,3,'2027-03-05 05:55:00.000000','removed','customer',2,11,'{}');
INSERT INTO "family_history" VALUES(40,3,'2027-03-05 05:55:00.000000','manager_added','customer',2,NULL,'{"email": "alex.berg@lumen.example.com"}');
INSERT INTO "family_history" VALUES(41,3,'2027-03-05 05:55:00.000000','seats_added','customer',2,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(42,2,'2027-03-06 06:32:00.000000','renewed','customer',8,NULL,'{"end_at": "2028-04-04T04:20:00Z", "count": 1}');
INSERT INTO "family_history" VALUES(43,2,'2027-03-06 06:32:00.000000','offered','customer',8,4,'{}');
INSERT INTO "family_history" VALUES(44,3,'2027-03-07 07:09:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "iris.moreau@lumen.example.com"}');
INSERT INTO "family_history" VALUES(45,1,'2027-03-08 07:46:00.000000','noted','customer',1,NULL,'{}');
INSERT INTO "family_history" VALUES(46,4,'2027-03-09 08:23:00.000000','invited','customer',25,NULL,'{"count": 1, "email": "tomas@example.com"}');
CREATE TABLE family_managers (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "family_managers" VALUES(2,4);
INSERT INTO "family_managers" VALUES(3,12);
CREATE TABLE family_types (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days'))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day');
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,'90 days',NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
INSERT INTO "figures" VALUES(1,'{"counted_at": "2027-03-10T09:00:00Z", "active_owners": 5, "seats_taken": 28, "seats_unused": 18, "seats_opened": 46, "paying_subscribers": 32, "unused_paid_seats": 16, "gifts_waiting": 2, "activations": {"2026-12-21": 2, "2026-12-28": 2, "2027-01-04": 2, "2027-01-11": 2, "2027-01-18": 2, "2027-01-25": 2, "2027-02-01": 2, "2027-02-08": 2, "2027-02-15": 2, "2027-02-22": 3, "2027-03-01": 1, "2027-03-08": 0}}');
CREATE TABLE gifts (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled'))
);
INSERT INTO "gifts" VALUES(1,9,'sent','tomas@example.com','2026-12-24 08:00:00.000000',NULL,'Europe/Bratislava','en','Tomáš','Hana Nováková','Try it, you will like it.',NULL,NULL,'2026-12-25 07:45:00.000000',3,19,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(2,14,'not_sent',NULL,NULL,'7oe7mi0juqqaqbfpocgte89cjnzsynzx','Europe/Bratislava','en','Mrs Kováčová','Hana Nováková','Thank you for watering the plants.',NULL,NULL,NULL,NULL,NULL,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(3,16,'not_sent','klara@example.com','2027-03-21 08:00:00.000000',NULL,'Europe/Bratislava','en','Klára','Hana Nováková','Happy birthday! A year of good mornings.','2027-03-21 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,2,'1 year',NULL);
INSERT INTO "gifts" VALUES(4,17,'sent','jana@misspelt.example.com','2027-03-08 08:00:00.000000',NULL,'Europe/Bratislava','en','Jana','Hana Nováková','Get well soon.',NULL,NULL,'2027-03-09 08:23:00.000000',38,45,1,0,0,1,'1 month',NULL);
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
INSERT INTO "join_links" VALUES(1,3,3,'9yq9z87pvud1xqmjxtyms43ptbgspyv0','["lumen.example.com"]');
CREATE TABLE mailed_links (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code), 
	CONSTRAINT ck_mailed_links_purpose CHECK (purpose IN ('sign_in', 'reset_password', 'confirm_address', 'change_address'))
);
INSERT INTO "mailed_links" VALUES(1,'zdmew3633m1jt23e4o3txvik8hokfp00','sign_in',8,'ingrid.sand@example.com',NULL,'2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(2,'3hs7xvtgww4l34ng5hkxb9v32r4e3961','sign_in',4,'pavel.hora@example.com','/families/2','2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(3,'g63xs2i7rervsgksspia62xp2x4m7p4q','sign_in',9,'amara.diallo@example.com',NULL,'2026-12-10 05:00:00.000000');
INSERT INTO "mailed_links" VALUES(4,'w004xfho8dwmvjwyflyvx7kz1xrw386g','sign_in',3,'tomas@example.com','/gifts','2027-01-24 07:45:00.000000');
INSERT INTO "mailed_links" VALUES(5,'3g1af9gc76dvo9q6ju6ymdpk6p9otk6r','sign_in',25,'lubica.stastna@example.com',NULL,'2027-02-23 06:15:00.000000');
INSERT INTO "mailed_links" VALUES(6,'rjmilaokrj2jhir47w8t4xg0q2704rbv','sign_in',9,'amara.diallo@example.com',NULL,'2027-03-10 05:30:00.000000');
INSERT INTO "mailed_links" VALUES(7,'ncdejwzwznc8r19gpmgem2l0l2mxe8dg','sign_in',12,'alex.berg@lumen.example.com','/families/3','2027-04-04 05:55:00.000000');
INSERT INTO "mailed_links" VALUES(8,'iqw0cn4arwu2xqo6xrmqncgp55uv08kc','sign_in',8,'ingrid.sand@example.com',NULL,'2027-04-05 06:32:00.000000');
INSERT INTO "mailed_links" VALUES(9,'hth981zesqiil6gphgp0s7vrllsd15eh','sign_in',38,'jana@misspelt.example.com','/gifts','2027-04-08 08:23:00.000000');
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "7406363864", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/73i7m0kgqxmya3ypefjxuql4vsd3e7m2", "start_at": "2025-07-18T11:00:00+02:00", "end_at": "2025-08-18T11:00:00+02:00", "seats": 0}',1,NULL,'idn9k1ioyt4do5g9km7hiqg0m2ns41jf','queued',0,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "7238425924", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/qyig0ny21c51t9du0e6h2x4qh1otvpnv", "start_at": "2025-09-16T08:00:00+02:00", "end_at": "2026-09-16T08:00:00+02:00", "seats": 4}',2,NULL,'83hq7547z4xrneepbo7wxtsnj6wt9eqa','queued',0,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "4234649003", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/22umqs3eio55l2l5hmni1jebtphe3010", "start_at": "2026-03-11T05:32:00+01:00", "end_at": "2027-03-11T05:32:00+01:00", "seats": 0}',3,NULL,'61i3p5ot9ru1sjkxtsb1l43s7b9rgdj9','queued',0,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'ingrid.sand@example.com',8,'en','{"has_password": false, "variable_symbol": "1332297152", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/d0cimis2xn5w1zh3wskz3puenojc9291", "start_at": "2026-04-04T06:20:00+02:00", "end_at": "2027-04-04T06:20:00+02:00", "seats": 3}',4,'/link/zdmew3633m1jt23e4o3txvik8hokfp00','gi98ao8usz2nyy2bkifxtds85zdtjrrn','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(5,'family_manager_appointed',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,'/link/3hs7xvtgww4l34ng5hkxb9v32r4e3961','n4y0gqj3nv9vw1cmlyibzfj80k5cyve2','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(6,'renewal_charge_ahead',2,'hana@example.com',1,'en','{"subscription": "Family", "amount": 15000, "card": "Visa \u2022\u2022\u2022\u2022 4242", "charge_at": "2026-09-13T08:00:00+02:00"}',NULL,NULL,'xwz4moxamt6uq8wpf6bg4yev1avwqxwd','queued',0,'2026-09-09 06:46:00.000000','2026-09-09 06:46:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(7,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "3149068196", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/rnz7t4369typnfdauqo79r23mxh976qb", "start_at": "2026-09-16T08:00:00+02:00", "end_at": "2027-09-16T08:00:00+02:00", "seats": 4}',5,NULL,'61li0e3utsr7uinm634920zsbaklu76d','queued',0,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(8,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "7377376311", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/99l946c8nyxjsw2g90bu4l1gqhmfhxku", "start_at": "2026-11-10T06:00:00+01:00", "end_at": "2027-11-10T06:00:00+01:00", "seats": 0}',6,'/link/g63xs2i7rervsgksspia62xp2x4m7p4q','6j1zlqi1lzdhbcbql4v3grhsbr0e0eit','queued',0,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(9,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "3770126243", "amount": 215500, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/b9ms2in2xwzi6lulou1jenyzsiobmzs6", "start_at": "2026-12-10T09:30:00+01:00", "end_at": "2027-12-10T09:30:00+01:00", "seats": 33}',8,NULL,'f4jii7j0ec1hdg9q7mimpcz4w1ysq4bo','queued',0,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(10,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "8664299122", "donated_to_email": "tomas@example.com", "gift_starts_at": "2026-12-24T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/fgvz0zge776f22gygj6rz0e8lmho1vtu"}',1,NULL,'0tq4gpuauq0rhwhiiv64hzntcbhtolg6','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(11,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "8664299122", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/fgvz0zge776f22gygj6rz0e8lmho1vtu", "start_at": null, "end_at": null, "seats": 0}',9,NULL,'9ndoz46jkp3y3hg24bmhdv45eu2g8oqf','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(12,'new_subscription_gift',1,'tomas@example.com',3,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Tom\u00e1\u0161", "message": "Try it, you will like it.", "subscription": "Web, monthly", "start_at": "2026-12-25T08:45:00+01:00", "end_at": "2027-01-25T08:45:00+01:00"}',1,'/link/w004xfho8dwmvjwyflyvx7kz1xrw386g','0f1cavcc0c3mx4erbg6jqhn92cqpfiic','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(13,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "tomas@example.com", "subscription": "Web, monthly"}',NULL,NULL,'hxokvtvpmq44l1b7ub31wgmlryroj7j9','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(14,'payment_paid',1,'lubica.stastna@example.com',25,'en','{"has_password": false, "variable_symbol": "7062905838", "amount": 22000, "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/c7fm1nu3sqaqe5a0gm830cy3g8hhvh6v", "start_at": "2027-01-24T07:15:00+01:00", "end_at": "2028-01-24T07:15:00+01:00", "seats": 3}',10,'/link/3g1af9gc76dvo9q6ju6ymdpk6p9otk6r','smihux43w2cyi5h7n73qm712gvbqnwix','queued',0,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(15,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "7870914735", "amount": 5466, "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/66u2hn0bnpmchx5ihx61wh1soqqtii50", "start_at": "2027-02-08T06:30:00+01:00", "end_at": "2028-02-08T06:30:00+01:00", "seats": 1}',11,'/link/rjmilaokrj2jhir47w8t4xg0q2704rbv','y0m94tdlhc15fwsja81kvtajq8m73xs5','queued',0,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(16,'renewal_charge_ahead',2,'office@lumen.example.com',2,'en','{"subscription": "Web, yearly", "amount": 10000, "card": "Visa \u2022\u2022\u2022\u2022 0341", "charge_at": "2027-03-08T05:32:00+01:00"}',NULL,NULL,'s3nmofo2hik22pqjgdbh03tdd3pny04r','queued',0,'2027-03-03 04:41:00.000000','2027-03-03 04:41:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(17,'payment_undelivered',1,'ingrid.sand@example.com',8,'en','{"has_password": true, "variable_symbol": "5852038218", "amount": 819, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/s9ti47qncdtw681ycst9e4gfn3uxyfgp"}',12,NULL,'idznvwfxld7kfljhum26w9uezhu2gq4l','queued',0,'2027-03-04 05:18:00.000000','2027-03-04 05:18:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(18,'family_member_removed',1,'luca.marin@lumen.example.com',11,'en','{"owner": "Marek Lindner", "from_at": null}',NULL,NULL,'5bc17b3tjqvdkg36xd6hpsai467dmn9l','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(19,'family_manager_appointed',1,'alex.berg@lumen.example.com',12,'en','{"owner": "Marek Lindner", "family": "Lumen Studio"}',NULL,'/link/ncdejwzwznc8r19gpmgem2l0l2mxe8dg','zeugwbduvmzocqkstu1fqzc9tv4pxeqi','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(20,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "1690535683", "amount": 8442, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/96ipg0h7jvm11bu7bcahoh7zbz0gddh2", "start_at": null, "end_at": null, "seats": 2}',13,NULL,'l9lrd8pptfd59q6cvwu7u5v345ou84dq','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(21,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "4129259032", "donated_to_email": null, "gift_starts_at": null, "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": false, "url": "http://portal.test/payments/4fczgexnrkr2oiw9n3cuvwhn7219kk3y"}',2,NULL,'5s4e3vn3kohfxanj4n41l3nnpowqpnmq','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(22,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "4129259032", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/4fczgexnrkr2oiw9n3cuvwhn7219kk3y", "start_at": null, "end_at": null, "seats": 0}',14,NULL,'zkjnj7g32ezt250i048mnzcalvk0dv79','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(23,'payment_paid',1,'ingrid.sand@example.com',8,'en','{"has_password": false, "variable_symbol": "5632712522", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/9iprw6jazhp40qim3fjj4sy23umjl7tg", "start_at": "2027-04-04T06:20:00+02:00", "end_at": "2028-04-04T06:20:00+02:00", "seats": 3}',15,'/link/iqw0cn4arwu2xqo6xrmqncgp55uv08kc','pcpd952d7rk86is5luxf7cl73e2svmb9','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(24,'family_transfer_offer',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,NULL,'ytp4kct3odjicn3gfivy12k1th58qvur','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(25,'family_invitation',2,'iris.moreau@lumen.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": "Welcome to the team!", "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Iris Moreau"}',NULL,'/activate/0nq58twkacj0lv3adf47oqwlw00f94ws','p90x1ca43mz3yjcywlq69i8owum8q563','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(26,'family_invitation',2,'tomas@example.com',3,'en','{"owner": "\u013dubica \u0160\u0165astn\u00e1", "subscription": "Web", "message": "A month of reading, on me.", "pass_days": 30, "end_at": "2028-01-24T07:15:00+01:00", "name": "Tom\u00e1\u0161 Nov\u00e1k"}',NULL,'/activate/8nbthxhuglij3qpo8mgtbgsc171jrg0e','kemmsqnuyxna459svse4mald3w06jk74','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(27,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "2091370467", "donated_to_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, yearly", "is_at_once": false, "url": "http://portal.test/payments/cs2ml0koc8xx18gnvdteagxuffeqvxxt"}',3,NULL,'539jkb9hgej9dbfh3r4rw5t12d38py55','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(28,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "2091370467", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/cs2ml0koc8xx18gnvdteagxuffeqvxxt", "start_at": null, "end_at": null, "seats": 0}',16,NULL,'jgn5gvc60ae3ibqgus2hkgcy0er1bh8q','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(29,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "8097469181", "donated_to_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/fy0cizd8mannulreie4uytskkwyaf5i2"}',4,NULL,'nhkb723m56gos6o95ffjnlod3earqs5c','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(30,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "8097469181", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/fy0cizd8mannulreie4uytskkwyaf5i2", "start_at": null, "end_at": null, "seats": 0}',17,NULL,'4mcxtlrkxbal0bagol63uc570t5kgcup','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(31,'welcome_email_gift_coupon',1,'jana@misspelt.example.com',38,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Jana", "message": "Get well soon.", "subscription": "Web, monthly", "start_at": "2027-03-09T09:23:00+01:00", "end_at": "2027-04-09T09:23:00+02:00"}',4,'/link/hth981zesqiil6gphgp0s7vrllsd15eh','6fdavxd6x3m6zkyohkl6d539bl0krlt7','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(32,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "jana@misspelt.example.com", "subscription": "Web, monthly"}',NULL,NULL,'zg5xq9sbmjclfgsw1gc1iwyfgsgtu8n3','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(33,'renewal_charge_declined',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "4570397489", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/hju3kaf64s93lju4nwebxnbfscqhilp0", "card": "Visa \u2022\u2022\u2022\u2022 0341", "needs_cardholder": false, "retry_at": "2027-03-11T10:00:00+01:00"}',19,NULL,'xvr2swg7nyyp7cr06ubiguwngz17cf8u','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(12,2);
INSERT INTO "order_terms" VALUES(13,4);
CREATE TABLE orders (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	quoted_money BIGINT, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT ck_orders_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,1,'1 month',NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(3,3,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,5,2,'1 year',NULL);
INSERT INTO "orders" VALUES(4,4,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,6,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(5,5,'delivered',0,1,NULL,NULL,'extend_same_content_access',1,'[]',NULL,NULL,NULL,8,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(6,6,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,11,2,'1 year',NULL);
INSERT INTO "orders" VALUES(7,7,'taken_back',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,12,2,'1 year',NULL);
INSERT INTO "orders" VALUES(8,8,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,13,8,'1 year','{"counts": {"3": 28, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(9,9,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(10,10,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,29,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(11,11,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',11,'2027-11-10 05:00:00.000000',10000,34,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}');
INSERT INTO "orders" VALUES(12,12,'undeliverable',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-04-04 04:20:00.000000',NULL,NULL,7,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(13,13,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-12-10 08:30:00.000000',NULL,NULL,8,'1 year','{"counts": {"3": 2}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(14,14,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(15,15,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,43,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(16,16,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL);
INSERT INTO "orders" VALUES(17,17,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(18,18,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,7,'1 year','{"counts": {"3": 12}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(19,19,'waiting',0,1,NULL,NULL,'extend_same_content_access',NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL);
CREATE TABLE payment_items (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type = 'credit'), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id)
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(8,8,'subscription_type',3,'Web',28,5500,2300);
INSERT INTO "payment_items" VALUES(9,8,'subscription_type',4,'Club',5,12300,2300);
INSERT INTO "payment_items" VALUES(10,9,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(11,10,'subscription_type',9,'Patron',1,22000,2300);
INSERT INTO "payment_items" VALUES(12,11,'subscription_type',6,'Duo',1,13000,2300);
INSERT INTO "payment_items" VALUES(13,11,'credit',2,'Unused time: Web, yearly',1,-7534,2300);
INSERT INTO "payment_items" VALUES(14,12,'subscription_type',7,'Team, until 4 April 2027',1,819,2300);
INSERT INTO "payment_items" VALUES(15,13,'subscription_type',3,'Web, until 10 December 2027',2,4221,2300);
INSERT INTO "payment_items" VALUES(16,14,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(17,15,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(18,16,'gift',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(19,17,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(20,18,'subscription_type',7,'Team',12,5400,2300);
INSERT INTO "payment_items" VALUES(21,19,'subscription_type',2,'Web, yearly',1,10000,2300);
CREATE TABLE payments (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT ck_payments_amount CHECK (refunded_amount BETWEEN 0 AND amount), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded'))
);
INSERT INTO "payments" VALUES(1,'7406363864','73i7m0kgqxmya3ypefjxuql4vsd3e7m2',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL);
INSERT INTO "payments" VALUES(2,'7238425924','qyig0ny21c51t9du0e6h2x4qh1otvpnv',NULL,1,'hana@example.com','stripe','paid',15000,0,'EUR','{}',NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL);
INSERT INTO "payments" VALUES(3,'4234649003','22umqs3eio55l2l5hmni1jebtphe3010',NULL,2,'office@lumen.example.com','stripe','paid',10000,0,'EUR','{}',NULL,NULL,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL);
INSERT INTO "payments" VALUES(4,'1332297152','d0cimis2xn5w1zh3wskz3puenojc9291',NULL,8,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL);
INSERT INTO "payments" VALUES(5,'3149068196','rnz7t4369typnfdauqo79r23mxh976qb',NULL,1,'hana@example.com','stripe','paid',15000,0,'EUR','{}',NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL);
INSERT INTO "payments" VALUES(6,'7377376311','99l946c8nyxjsw2g90bu4l1gqhmfhxku',NULL,9,'amara.diallo@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(7,'4828866225','g85x7dff8w65grtfxh0ed3rnex1psf37',NULL,10,'10@erased.invalid','bank_transfer','refunded',10000,10000,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(8,'3770126243','b9ms2in2xwzi6lulou1jenyzsiobmzs6',NULL,2,'office@lumen.example.com','bank_transfer','paid',215500,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL);
INSERT INTO "payments" VALUES(9,'8664299122','fgvz0zge776f22gygj6rz0e8lmho1vtu',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL);
INSERT INTO "payments" VALUES(10,'7062905838','c7fm1nu3sqaqe5a0gm830cy3g8hhvh6v',NULL,25,'lubica.stastna@example.com','bank_transfer','paid',22000,0,'EUR','{}',NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL);
INSERT INTO "payments" VALUES(11,'7870914735','66u2hn0bnpmchx5ihx61wh1soqqtii50',NULL,9,'amara.diallo@example.com','bank_transfer','paid',5466,0,'EUR','{}',NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL);
INSERT INTO "payments" VALUES(12,'5852038218','s9ti47qncdtw681ycst9e4gfn3uxyfgp',NULL,8,'ingrid.sand@example.com','bank_transfer','paid',819,0,'EUR','{}',NULL,NULL,'2027-02-13 08:35:00.000000','2027-03-04 05:18:00.000000','undelivered');
INSERT INTO "payments" VALUES(13,'1690535683','96ipg0h7jvm11bu7bcahoh7zbz0gddh2',NULL,2,'office@lumen.example.com','bank_transfer','paid',8442,0,'EUR','{}',NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "payments" VALUES(14,'4129259032','4fczgexnrkr2oiw9n3cuvwhn7219kk3y',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(15,'5632712522','9iprw6jazhp40qim3fjj4sy23umjl7tg',NULL,8,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(16,'2091370467','cs2ml0koc8xx18gnvdteagxuffeqvxxt',NULL,1,'hana@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(17,'8097469181','fy0cizd8mannulreie4uytskkwyaf5i2',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(18,'4870489171','wuktareg53hk90zjsbaky3jz99rv3zrp',NULL,39,'viktor.halas@example.com','bank_transfer','pending',64800,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "payments" VALUES(19,'4570397489','hju3kaf64s93lju4nwebxnbfscqhilp0',NULL,2,'office@lumen.example.com','stripe','pending',10000,0,'EUR','{}',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'mail','2027-03-10 09:00:00.000000',NULL);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('hana',1);
INSERT INTO "search_words" VALUES('hana@example.com',1);
INSERT INTO "search_words" VALUES('novakova',1);
INSERT INTO "search_words" VALUES('lindner',2);
INSERT INTO "search_words" VALUES('lumen.example.com',2);
INSERT INTO "search_words" VALUES('marek',2);
INSERT INTO "search_words" VALUES('office@lumen.example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('novak',3);
INSERT INTO "search_words" VALUES('tomas',3);
INSERT INTO "search_words" VALUES('tomas@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('hora',4);
INSERT INTO "search_words" VALUES('pavel',4);
INSERT INTO "search_words" VALUES('pavel.hora@example.com',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('sara',5);
INSERT INTO "search_words" VALUES('staff@example.com',5);
INSERT INTO "search_words" VALUES('weiss',5);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('novak',6);
INSERT INTO "search_words" VALUES('peter',6);
INSERT INTO "search_words" VALUES('peter.novak@example.com',6);
INSERT INTO "search_words" VALUES('eliska',7);
INSERT INTO "search_words" VALUES('eliska.novakova@example.com',7);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('novakova',7);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('ingrid',8);
INSERT INTO "search_words" VALUES('ingrid.sand@example.com',8);
INSERT INTO "search_words" VALUES('sand',8);
INSERT INTO "search_words" VALUES('amara',9);
INSERT INTO "search_words" VALUES('amara.diallo@example.com',9);
INSERT INTO "search_words" VALUES('diallo',9);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('luca',11);
INSERT INTO "search_words" VALUES('luca.marin@lumen.example.com',11);
INSERT INTO "search_words" VALUES('lumen.example.com',11);
INSERT INTO "search_words" VALUES('marin',11);
INSERT INTO "search_words" VALUES('alex',12);
INSERT INTO "search_words" VALUES('alex.berg@lumen.example.com',12);
INSERT INTO "search_words" VALUES('berg',12);
INSERT INTO "search_words" VALUES('lumen.example.com',12);
INSERT INTO "search_words" VALUES('alex',13);
INSERT INTO "search_words" VALUES('alex.costa@lumen.example.com',13);
INSERT INTO "search_words" VALUES('costa',13);
INSERT INTO "search_words" VALUES('lumen.example.com',13);
INSERT INTO "search_words" VALUES('alex',14);
INSERT INTO "search_words" VALUES('alex.fiala@lumen.example.com',14);
INSERT INTO "search_words" VALUES('fiala',14);
INSERT INTO "search_words" VALUES('lumen.example.com',14);
INSERT INTO "search_words" VALUES('alex',15);
INSERT INTO "search_words" VALUES('alex.okafor@lumen.example.com',15);
INSERT INTO "search_words" VALUES('lumen.example.com',15);
INSERT INTO "search_words" VALUES('okafor',15);
INSERT INTO "search_words" VALUES('berg',16);
INSERT INTO "search_words" VALUES('dominika',16);
INSERT INTO "search_words" VALUES('dominika.berg@lumen.example.com',16);
INSERT INTO "search_words" VALUES('lumen.example.com',16);
INSERT INTO "search_words" VALUES('costa',17);
INSERT INTO "search_words" VALUES('dominika',17);
INSERT INTO "search_words" VALUES('dominika.costa@lumen.example.com',17);
INSERT INTO "search_words" VALUES('lumen.example.com',17);
INSERT INTO "search_words" VALUES('dominika',18);
INSERT INTO "search_words" VALUES('dominika.fiala@lumen.example.com',18);
INSERT INTO "search_words" VALUES('fiala',18);
INSERT INTO "search_words" VALUES('lumen.example.com',18);
INSERT INTO "search_words" VALUES('dominika',19);
INSERT INTO "search_words" VALUES('dominika.okafor@lumen.example.com',19);
INSERT INTO "search_words" VALUES('lumen.example.com',19);
INSERT INTO "search_words" VALUES('okafor',19);
INSERT INTO "search_words" VALUES('berg',20);
INSERT INTO "search_words" VALUES('jonas',20);
INSERT INTO "search_words" VALUES('jonas.berg@lumen.example.com',20);
INSERT INTO "search_words" VALUES('lumen.example.com',20);
INSERT INTO "search_words" VALUES('costa',21);
INSERT INTO "search_words" VALUES('jonas',21);
INSERT INTO "search_words" VALUES('jonas.costa@lumen.example.com',21);
INSERT INTO "search_words" VALUES('lumen.example.com',21);
INSERT INTO "search_words" VALUES('fiala',22);
INSERT INTO "search_words" VALUES('jonas',22);
INSERT INTO "search_words" VALUES('jonas.fiala@lumen.example.com',22);
INSERT INTO "search_words" VALUES('lumen.example.com',22);
INSERT INTO "search_words" VALUES('jonas',23);
INSERT INTO "search_words" VALUES('jonas.okafor@lumen.example.com',23);
INSERT INTO "search_words" VALUES('lumen.example.com',23);
INSERT INTO "search_words" VALUES('okafor',23);
INSERT INTO "search_words" VALUES('berg',24);
INSERT INTO "search_words" VALUES('lumen.example.com',24);
INSERT INTO "search_words" VALUES('mira',24);
INSERT INTO "search_words" VALUES('mira.berg@lumen.example.com',24);
INSERT INTO "search_words" VALUES('example.com',25);
INSERT INTO "search_words" VALUES('lubica',25);
INSERT INTO "search_words" VALUES('lubica.stastna@example.com',25);
INSERT INTO "search_words" VALUES('stastna',25);
INSERT INTO "search_words" VALUES('costa',26);
INSERT INTO "search_words" VALUES('lumen.example.com',26);
INSERT INTO "search_words" VALUES('mira',26);
INSERT INTO "search_words" VALUES('mira.costa@lumen.example.com',26);
INSERT INTO "search_words" VALUES('fiala',27);
INSERT INTO "search_words" VALUES('lumen.example.com',27);
INSERT INTO "search_words" VALUES('mira',27);
INSERT INTO "search_words" VALUES('mira.fiala@lumen.example.com',27);
INSERT INTO "search_words" VALUES('lumen.example.com',28);
INSERT INTO "search_words" VALUES('mira',28);
INSERT INTO "search_words" VALUES('mira.okafor@lumen.example.com',28);
INSERT INTO "search_words" VALUES('okafor',28);
INSERT INTO "search_words" VALUES('berg',29);
INSERT INTO "search_words" VALUES('lumen.example.com',29);
INSERT INTO "search_words" VALUES('noor',29);
INSERT INTO "search_words" VALUES('noor.berg@lumen.example.com',29);
INSERT INTO "search_words" VALUES('costa',30);
INSERT INTO "search_words" VALUES('lumen.example.com',30);
INSERT INTO "search_words" VALUES('noor',30);
INSERT INTO "search_words" VALUES('noor.costa@lumen.example.com',30);
INSERT INTO "search_words" VALUES('fiala',31);
INSERT INTO "search_words" VALUES('lumen.example.com',31);
INSERT INTO "search_words" VALUES('noor',31);
INSERT INTO "search_words" VALUES('noor.fiala@lumen.example.com',31);
INSERT INTO "search_words" VALUES('lumen.example.com',32);
INSERT INTO "search_words" VALUES('noor',32);
INSERT INTO "search_words" VALUES('noor.okafor@lumen.example.com',32);
INSERT INTO "search_words" VALUES('okafor',32);
INSERT INTO "search_words" VALUES('berg',33);
INSERT INTO "search_words" VALUES('lumen.example.com',33);
INSERT INTO "search_words" VALUES('simon',33);
INSERT INTO "search_words" VALUES('simon.berg@lumen.example.com',33);
INSERT INTO "search_words" VALUES('costa',34);
INSERT INTO "search_words" VALUES('lumen.example.com',34);
INSERT INTO "search_words" VALUES('simon',34);
INSERT INTO "search_words" VALUES('simon.costa@lumen.example.com',34);
INSERT INTO "search_words" VALUES('example.com',35);
INSERT INTO "search_words" VALUES('gross',35);
INSERT INTO "search_words" VALUES('jurgen',35);
INSERT INTO "search_words" VALUES('jurgen.gross@example.com',35);
INSERT INTO "search_words" VALUES('fiala',36);
INSERT INTO "search_words" VALUES('lumen.example.com',36);
INSERT INTO "search_words" VALUES('simon',36);
INSERT INTO "search_words" VALUES('simon.fiala@lumen.example.com',36);
INSERT INTO "search_words" VALUES('lumen.example.com',37);
INSERT INTO "search_words" VALUES('okafor',37);
INSERT INTO "search_words" VALUES('simon',37);
INSERT INTO "search_words" VALUES('simon.okafor@lumen.example.com',37);
INSERT INTO "search_words" VALUES('jana@misspelt.example.com',38);
INSERT INTO "search_words" VALUES('misspelt.example.com',38);
INSERT INTO "search_words" VALUES('example.com',39);
INSERT INTO "search_words" VALUES('halas',39);
INSERT INTO "search_words" VALUES('viktor',39);
INSERT INTO "search_words" VALUES('viktor.halas@example.com',39);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'4en90ye2irxnvafiafvs53683mkbly1v','accepted',6,3,NULL,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(2,1,3,0,'bk5qx20kl777jw0qe0fvcjuojid2t9qq','accepted',7,4,NULL,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(3,1,3,0,'3sg8rs9xn1gxcv320b1mkgas45yeqiqn','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(4,1,3,0,'3ye9stz1du16ru428ep6ru691au6tmxe','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(5,2,3,0,'39rnzn7jobptmpjayf1uw33sn4kh2qb8','accepted',4,7,NULL,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(6,2,3,0,'bqp64oe54248c80mb2ta1m1l70k90mht','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(7,2,3,0,'9678wtwkqyn2g179y09nf5qfq3k7bfyq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(8,3,3,0,'4fkqp63p6y9rowtramlawfppqhwnxvxv','accepted',6,9,1,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2025-09-17 06:37:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(9,3,3,0,'xhw7lvx45pkp84zgdifgbywnwru2gzwf','accepted',7,10,2,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2026-02-03 07:20:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(10,3,3,0,'hca6cwg6nek0cmkx7aephbz31vtu7kxq','created',NULL,NULL,3,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,'For Grandpa','2026-09-15 05:28:00.000000','2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL);
INSERT INTO "seats" VALUES(11,3,3,0,'4w2139fytyu207ciz44k4e3q2vmib47j','created',NULL,NULL,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(12,4,3,0,'wf4culw4o8n8ggt9n4l3gfy9s191ouzg','canceled',11,14,NULL,'2026-12-11 04:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "seats" VALUES(13,4,3,0,'wfdspm1n4jz92449iqvnkcq24hbphv1k','accepted',13,16,NULL,'2026-12-15 06:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(14,4,3,0,'x5k2fr4w3r850hg8hfrhoohusrmqlgw3','accepted',14,17,NULL,'2026-12-19 04:03:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(15,4,3,0,'iph07hxhbdalyfbdqs5n5gou0u1j5g96','accepted',15,18,NULL,'2026-12-22 05:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(16,4,3,0,'j3t4xj5k2rzulciq9w2vmh065f7k0wqc','accepted',16,20,NULL,'2026-12-26 08:22:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(17,4,3,0,'fa2sehnrlekb3xlekazjatrdd9ngomnx','accepted',17,21,NULL,'2026-12-29 05:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(18,4,3,0,'64wtw7gzinrif2xl7x99nn7q86k1261b','accepted',18,22,NULL,'2027-01-02 07:41:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(19,4,3,0,'7qf018qutkqfoy77trjozl8brr5ao32f','accepted',19,23,NULL,'2027-01-05 04:32:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(20,4,3,0,'4mqeqrapkv0ou781ad9hvq8951rapdh0','accepted',21,25,NULL,'2027-01-12 08:51:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(21,4,3,0,'g0bp8y4poduhlhdnbuv335lyuadk39se','accepted',22,26,NULL,'2027-01-16 06:19:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(22,4,3,0,'0vnpaczg4o3u6g8t58x987fngmzxbfok','accepted',23,27,NULL,'2027-01-19 08:10:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(23,4,3,0,'vmpkas3laz2ym1sx8axzh5va1x7vvt12','accepted',24,28,NULL,'2027-01-23 05:38:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(24,4,3,0,'v3x44bmfceoxb5boesc9ql6bv4ateoiz','accepted',26,30,NULL,'2027-01-26 07:29:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(25,4,3,0,'i5va1p1m58goo7ad0n7vpb708b6k6850','accepted',27,31,NULL,'2027-01-30 04:57:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(26,4,3,0,'4rydyi1vb811aesaj5eoljeq9laq7st8','accepted',28,32,NULL,'2027-02-02 06:48:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(27,4,3,0,'58ajshzeqfeqrqw9uavgyjbx8pudwh1u','accepted',30,35,NULL,'2027-02-09 06:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(28,4,3,0,'liv4j6lhwc9z77gm3kfkkis5uzazh798','accepted',31,36,NULL,'2027-02-13 08:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(29,4,3,0,'81dsb7dmrwd7nutdoq07xklkmmpnjma1','accepted',32,37,NULL,'2027-02-16 05:26:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(30,4,3,0,'afeoyz8y9kjpuwnh4svtxy32jld53wyk','accepted',33,38,NULL,'2027-02-20 07:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(31,4,3,0,'3zvr0c64pkxmxyprdcd1hx661cldp1t2','accepted',34,39,NULL,'2027-02-23 04:45:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(32,4,3,0,'dqoetj110nq7v6oja7epoqk7dmzemsus','accepted',36,41,NULL,'2027-02-27 07:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(33,4,3,0,'8s7vx48alpbx6c6k5vpkys2awk8652r6','accepted',37,42,NULL,'2027-03-02 04:04:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(34,4,3,0,'0nq58twkacj0lv3adf47oqwlw00f94ws','created',NULL,NULL,NULL,NULL,0,'iris.moreau@lumen.example.com','Iris Moreau','iris.moreau@lumen.example.com iris moreau','Welcome to the team!','2027-03-07 07:09:00.000000',0,'2027-03-14 07:09:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(35,4,3,0,'6dakhjzd39204cfbb6rcc6jjmzr5b5kl','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(36,4,3,0,'py4orylxro98ruyd5of938hyxrquaydq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(37,4,3,0,'s00y7lrap5wgtsiuf5egncd1u8xoced1','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(38,4,3,0,'yecmn59ew2wutjrcmcpaiz2t2hk80kny','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(39,4,3,0,'68kzwm36mkyi2oib169q25bayq8svdo0','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(40,4,4,0,'4u9dj5js3p8haixxdri8in6g3rq43nmd','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(41,4,4,0,'4gpahe3xcqnm6938qxwiquj7brne1cxp','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(42,4,4,0,'oyggtkc2wb7vy1c5pgq9vs6rkt8bjuj6','accepted',29,33,NULL,'2027-02-06 04:16:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(43,4,4,0,'8a600mnfyqlb82gdbarzqxux459ff9ox','accepted',20,24,NULL,'2027-01-09 07:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(44,4,4,0,'bfh66c8ke0rs47vx2jzsk3clelq8cy5d','accepted',12,15,NULL,'2026-12-12 04:44:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(45,5,3,1,'v5fnwflb1ca4vedfb8tikelqcpaz2f5q','accepted',35,40,NULL,'2027-02-26 06:36:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000',NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(46,5,3,1,'8nbthxhuglij3qpo8mgtbgsc171jrg0e','created',NULL,NULL,NULL,NULL,0,'tomas@example.com','Tomáš Novák','tomas@example.com tomas novak','A month of reading, on me.','2027-03-09 08:23:00.000000',0,'2027-03-16 08:23:00.000000',NULL,'2027-01-24 06:15:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,'2027-06-07 07:23:00.000000');
INSERT INTO "seats" VALUES(47,5,3,1,'gisg2q1x08g325gexpnlzddi6gon3i48','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(48,6,3,0,'to82qeiw5n9dtb5hxc1mxwr0t3fozc7f','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(49,4,3,0,'mzf68hql8u62nvyev92knf0iud95bk0h','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(50,4,3,0,'an6qkq0bkxikqx7ig9tz6nxg0je3tlh3','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(51,4,3,0,'uqvsi4rga8izkkqf1rsefzste3lxipmk','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(52,7,3,0,'1mupkyhzklftci8m2qjy4l3o1qb5mmgh','accepted',4,44,5,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000','2026-04-04 04:20:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(53,7,3,0,'5285d69ajyuym4nrfo9w13e5yovcyyk6','created',NULL,NULL,6,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(54,7,3,0,'iy3aqejo7awq5z4de2bl2g8twf3xtb34','created',NULL,NULL,7,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "second_factors" VALUES(5,'W65QDIEGQNFTFDFWJBY3RHBYJNPLK7OD',60155640,'["8aed0b2400eaaf30e962955629203955431d4b56d0a445addca3cf54ec0c525c", "b125bdae55475a89adc46207fd8443c10281e0e98c7fcc67f3d448f5ac0ad8b6", "a80da2dd1bb57aa8e3e6baf25dcef5ad436800e446f9b4a1546e6a7d5b89ac10", "560b1d0daef06d460cda9a8b43cfd0a6e019d4c2131b89a989ba87697292ab25", "c1eab6cea182962f11d97798df6742315625be318dfbc38b2491580c0692b139", "7d95dc2b46b76e49715d828db9368d2217f245c1c7f0302543e2c30c63e10409", "e9ae52a4f96d3ef6bb8734be6d502431ec4bf3f5fb25bd91967efdbee72d0095", "66e2d2040dd33db82bfd41fb9ed86e7e6cca3a4cabb08216a839aded24f90232", "72189bdf8d87c4c348a5088b142d081bfd2dfd4fc15ce760583bdab7c52acfe3", "c12fff2a05551ca35c495d52120986b61c921091e7eff9ba8de2cd0acdcb9529"]');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
INSERT INTO "strikes" VALUES(1,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2026-04-04 05:20:00.000000');
INSERT INTO "strikes" VALUES(2,'9473af9581684ff9f2f199044382096bc806a95be1a90789771e5fae126e8095','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(3,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(4,'2ebadfcff206c22626348458c42a502bbacb8d43e19cdf25eba45e031587f3ab','2027-03-10 09:15:00.000000');
CREATE TABLE subscription_types (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code), 
	CONSTRAINT ck_subscription_types_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'[]');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year"]');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',13000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',22000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]');
CREATE TABLE subscriptions (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT ck_subscriptions_extension CHECK (queued_by IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscriptions" VALUES(1,1,1,'regular',1,'2025-07-18 09:00:00.000000','2025-08-18 09:00:00.000000',NULL,NULL,NULL,'1 month','2025-07-18 09:00:00.000000');
INSERT INTO "subscriptions" VALUES(2,1,5,'regular',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,'1 year','2025-09-16 06:00:00.000000');
INSERT INTO "subscriptions" VALUES(3,6,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2025-09-17 06:37:00.000000');
INSERT INTO "subscriptions" VALUES(4,7,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-02-03 07:20:00.000000');
INSERT INTO "subscriptions" VALUES(5,2,2,'regular',1,'2026-03-11 04:32:00.000000','2027-03-11 04:32:00.000000',NULL,NULL,NULL,'1 year','2026-03-11 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(6,8,7,'regular',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,'1 year','2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(7,4,3,'family',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(8,1,5,'regular',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,'extend_family','1 year','2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(9,6,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(10,7,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(11,9,2,'regular',1,'2026-11-10 05:00:00.000000','2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(12,10,2,'regular',1,'2026-11-10 05:00:00.000000','2026-11-15 08:05:00.000000','2026-11-15 08:05:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(13,2,8,'regular',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,'1 year','2026-12-10 08:30:00.000000');
INSERT INTO "subscriptions" VALUES(14,11,3,'family',1,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,'2026-12-11 04:07:00.000000');
INSERT INTO "subscriptions" VALUES(15,12,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-12 04:44:00.000000');
INSERT INTO "subscriptions" VALUES(16,13,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-15 06:35:00.000000');
INSERT INTO "subscriptions" VALUES(17,14,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-19 04:03:00.000000');
INSERT INTO "subscriptions" VALUES(18,15,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-22 05:54:00.000000');
INSERT INTO "subscriptions" VALUES(19,3,1,'gift',1,'2026-12-25 07:45:00.000000','2027-01-25 07:45:00.000000',NULL,'2026-12-25 07:45:00.000000',NULL,'1 month','2026-12-25 07:45:00.000000');
INSERT INTO "subscriptions" VALUES(20,16,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-26 08:22:00.000000');
INSERT INTO "subscriptions" VALUES(21,17,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-29 05:13:00.000000');
INSERT INTO "subscriptions" VALUES(22,18,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-02 07:41:00.000000');
INSERT INTO "subscriptions" VALUES(23,19,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-05 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(24,20,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-09 07:00:00.000000');
INSERT INTO "subscriptions" VALUES(25,21,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-12 08:51:00.000000');
INSERT INTO "subscriptions" VALUES(26,22,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-16 06:19:00.000000');
INSERT INTO "subscriptions" VALUES(27,23,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-19 08:10:00.000000');
INSERT INTO "subscriptions" VALUES(28,24,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-23 05:38:00.000000');
INSERT INTO "subscriptions" VALUES(29,25,9,'regular',1,'2027-01-24 06:15:00.000000','2028-01-24 06:15:00.000000',NULL,NULL,NULL,'1 year','2027-01-24 06:15:00.000000');
INSERT INTO "subscriptions" VALUES(30,26,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-26 07:29:00.000000');
INSERT INTO "subscriptions" VALUES(31,27,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-30 04:57:00.000000');
INSERT INTO "subscriptions" VALUES(32,28,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-02 06:48:00.000000');
INSERT INTO "subscriptions" VALUES(33,29,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-06 04:16:00.000000');
INSERT INTO "subscriptions" VALUES(34,9,6,'upgrade',1,'2027-02-08 05:30:00.000000','2028-02-08 05:30:00.000000',NULL,NULL,NULL,'1 year','2027-02-08 05:30:00.000000');
INSERT INTO "subscriptions" VALUES(35,30,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-09 06:07:00.000000');
INSERT INTO "subscriptions" VALUES(36,31,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-13 08:35:00.000000');
INSERT INTO "subscriptions" VALUES(37,32,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-16 05:26:00.000000');
INSERT INTO "subscriptions" VALUES(38,33,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-20 07:54:00.000000');
INSERT INTO "subscriptions" VALUES(39,34,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-23 04:45:00.000000');
INSERT INTO "subscriptions" VALUES(40,35,3,'family',0,'2027-02-26 06:36:00.000000','2027-03-28 05:36:00.000000',NULL,NULL,NULL,NULL,'2027-02-26 06:36:00.000000');
INSERT INTO "subscriptions" VALUES(41,36,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-27 07:13:00.000000');
INSERT INTO "subscriptions" VALUES(42,37,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-03-02 04:04:00.000000');
INSERT INTO "subscriptions" VALUES(43,8,7,'regular',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,'extend_family','1 year','2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(44,4,3,'family',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(45,38,1,'gift',1,'2027-03-09 08:23:00.000000','2027-04-09 07:23:00.000000',NULL,'2027-03-09 08:23:00.000000',NULL,'1 month','2027-03-09 08:23:00.000000');
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,6,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,1,8,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(4,3,13,'{"counts": {"3": 30, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,1,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,4,29,'{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,5,34,'{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,2,43,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
INSERT INTO "uploads" VALUES(1,'gift_subscription_coupon_attachment','card.pdf','application/pdf',X'255044462D');
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('fd8852e102788590a320e05d27d382e36df71efd43a60f5eeb9bed879f664bf7',1,'2028-03-09 09:00:00.000000',0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'cc15bee03113491c8dbd595a113501cf','hana@example.com','$argon2id$v=19$m=65536,t=3,p=4$06dQArze7bFIQ7vx73iToQ$IJAnb7H9+YLp0r7aCOyQSTdj6dQM9ukdR6zRKB67eYw',NULL,'Hana','Nováková','hana@example.com hana novakova',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(2,'aafa7d91467a4e798daf6652ab966fd4','office@lumen.example.com','$argon2id$v=19$m=65536,t=3,p=4$06dQArze7bFIQ7vx73iToQ$IJAnb7H9+YLp0r7aCOyQSTdj6dQM9ukdR6zRKB67eYw',NULL,'Marek','Lindner','office@lumen.example.com marek lindner',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(3,'898240ee63da4ac8a88bcd09a933edbd','tomas@example.com','$argon2id$v=19$m=65536,t=3,p=4$06dQArze7bFIQ7vx73iToQ$IJAnb7H9+YLp0r7aCOyQSTdj6dQM9ukdR6zRKB67eYw',NULL,'Tomáš','Novák','tomas@example.com tomas novak',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(4,'c017716a7b8441eb861e8a9321c92723','pavel.hora@example.com','$argon2id$v=19$m=65536,t=3,p=4$06dQArze7bFIQ7vx73iToQ$IJAnb7H9+YLp0r7aCOyQSTdj6dQM9ukdR6zRKB67eYw',NULL,'Pavel','Hora','pavel.hora@example.com pavel hora',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(5,'dd44cf0ece4748e2bec5d1cc3c048e89','staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$06dQArze7bFIQ7vx73iToQ$IJAnb7H9+YLp0r7aCOyQSTdj6dQM9ukdR6zRKB67eYw',NULL,'Sára','Weiss','staff@example.com sara weiss',NULL,'admin','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(6,'f14b5a65fcd0434a881f000e3953ac61','peter.novak@example.com',NULL,NULL,'Peter','Novák','peter.novak@example.com peter novak',NULL,NULL,'demo','2025-09-17 06:37:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(7,'5271bd1c573249629fc488a475fb8884','eliska.novakova@example.com',NULL,NULL,'Eliška','Nováková','eliska.novakova@example.com eliska novakova',NULL,NULL,'demo','2026-02-03 07:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(8,'8921b176071c4c0a8a18071b630806bf','ingrid.sand@example.com',NULL,NULL,'Ingrid','Sand','ingrid.sand@example.com ingrid sand',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(9,'af16ca5e2a5943f3ba6a07a0cbc1e385','amara.diallo@example.com',NULL,NULL,'Amara','Diallo','amara.diallo@example.com amara diallo',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(10,'4b04e38749434dc3a94be1edcce8e6b2','10@erased.invalid',NULL,NULL,NULL,NULL,'',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,'2026-11-30 07:20:00.000000',0);
INSERT INTO "users" VALUES(11,'c0a1864bfa424b2ca1cb21629172c463','luca.marin@lumen.example.com',NULL,NULL,'Luca','Marin','luca.marin@lumen.example.com luca marin',NULL,NULL,'demo','2026-12-11 04:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(12,'87fa8ee8f462438ca007046e427c1495','alex.berg@lumen.example.com',NULL,NULL,'Alex','Berg','alex.berg@lumen.example.com alex berg',NULL,NULL,'demo','2026-12-12 04:44:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(13,'d9883750a37c45b79009156b9332ecdc','alex.costa@lumen.example.com',NULL,NULL,'Alex','Costa','alex.costa@lumen.example.com alex costa',NULL,NULL,'demo','2026-12-15 06:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(14,'f32ec9998e594e1d8ad8b7a745c9cf61','alex.fiala@lumen.example.com',NULL,NULL,'Alex','Fiala','alex.fiala@lumen.example.com alex fiala',NULL,NULL,'demo','2026-12-19 04:03:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(15,'105859b536ef4aa985d36bf75d992728','alex.okafor@lumen.example.com',NULL,NULL,'Alex','Okafor','alex.okafor@lumen.example.com alex okafor',NULL,NULL,'demo','2026-12-22 05:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(16,'d30c6fc3f5f448ceae244e9350ba152e','dominika.berg@lumen.example.com',NULL,NULL,'Dominika','Berg','dominika.berg@lumen.example.com dominika berg',NULL,NULL,'demo','2026-12-26 08:22:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(17,'b4cd0d83bdad4a31b91c6a77c8f6af17','dominika.costa@lumen.example.com',NULL,NULL,'Dominika','Costa','dominika.costa@lumen.example.com dominika costa',NULL,NULL,'demo','2026-12-29 05:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(18,'d3e039130df241dba12b655e6add5928','dominika.fiala@lumen.example.com',NULL,NULL,'Dominika','Fiala','dominika.fiala@lumen.example.com dominika fiala',NULL,NULL,'demo','2027-01-02 07:41:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(19,'b357d73e61124e5f89868f78e4abdd12','dominika.okafor@lumen.example.com',NULL,NULL,'Dominika','Okafor','dominika.okafor@lumen.example.com dominika okafor',NULL,NULL,'demo','2027-01-05 04:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(20,'0af4eb2e40b84adeabae6f33e2ffd440','jonas.berg@lumen.example.com',NULL,NULL,'Jonas','Berg','jonas.berg@lumen.example.com jonas berg',NULL,NULL,'demo','2027-01-09 07:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(21,'19a987bbb75a447e9afcba51c2cca582','jonas.costa@lumen.example.com',NULL,NULL,'Jonas','Costa','jonas.costa@lumen.example.com jonas costa',NULL,NULL,'demo','2027-01-12 08:51:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(22,'5df99c75dcf54d1696b3f81dd81b12d7','jonas.fiala@lumen.example.com',NULL,NULL,'Jonas','Fiala','jonas.fiala@lumen.example.com jonas fiala',NULL,NULL,'demo','2027-01-16 06:19:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(23,'8de355cfbe114af8965e292b217e5803','jonas.okafor@lumen.example.com',NULL,NULL,'Jonas','Okafor','jonas.okafor@lumen.example.com jonas okafor',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(24,'d97777e470054bc39eb8d41b9d482d1c','mira.berg@lumen.example.com',NULL,NULL,'Mira','Berg','mira.berg@lumen.example.com mira berg',NULL,NULL,'demo','2027-01-23 05:38:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(25,'a271d8014240419cbe7760dc3ce7ab53','lubica.stastna@example.com',NULL,NULL,'Ľubica','Šťastná','lubica.stastna@example.com lubica stastna',NULL,NULL,'demo','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(26,'4e8b68673d3440d58447b7ac2f480478','mira.costa@lumen.example.com',NULL,NULL,'Mira','Costa','mira.costa@lumen.example.com mira costa',NULL,NULL,'demo','2027-01-26 07:29:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(27,'9f7f6911ff4247c7abc7022dfe5cf91b','mira.fiala@lumen.example.com',NULL,NULL,'Mira','Fiala','mira.fiala@lumen.example.com mira fiala',NULL,NULL,'demo','2027-01-30 04:57:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(28,'3aa1672f3a9b49c3b1bbd5c01410e810','mira.okafor@lumen.example.com',NULL,NULL,'Mira','Okafor','mira.okafor@lumen.example.com mira okafor',NULL,NULL,'demo','2027-02-02 06:48:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(29,'f9889054496646d2bcafce8b645207ca','noor.berg@lumen.example.com',NULL,NULL,'Noor','Berg','noor.berg@lumen.example.com noor berg',NULL,NULL,'demo','2027-02-06 04:16:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(30,'f17420dd50e64d6aa78fc37035a1de20','noor.costa@lumen.example.com',NULL,NULL,'Noor','Costa','noor.costa@lumen.example.com noor costa',NULL,NULL,'demo','2027-02-09 06:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(31,'925c4ae358ac441bbc5d71b8ac9cc079','noor.fiala@lumen.example.com',NULL,NULL,'Noor','Fiala','noor.fiala@lumen.example.com noor fiala',NULL,NULL,'demo','2027-02-13 08:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(32,'6097d620a337409b9dca85ac6ddcb840','noor.okafor@lumen.example.com',NULL,NULL,'Noor','Okafor','noor.okafor@lumen.example.com noor okafor',NULL,NULL,'demo','2027-02-16 05:26:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(33,'86615dd3ccaa4264b19f6728dcc96a19','simon.berg@lumen.example.com',NULL,NULL,'Šimon','Berg','simon.berg@lumen.example.com simon berg',NULL,NULL,'demo','2027-02-20 07:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(34,'3f2dbabbbea84b76a1b6bf441072cdfc','simon.costa@lumen.example.com',NULL,NULL,'Šimon','Costa','simon.costa@lumen.example.com simon costa',NULL,NULL,'demo','2027-02-23 04:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(35,'ad15e42aaf2040df80d8d3c5c2c77b46','jurgen.gross@example.com',NULL,NULL,'Jürgen','Groß','jurgen.gross@example.com jurgen gross',NULL,NULL,'demo','2027-02-26 06:36:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(36,'7579507ff79a409f99f559f5fa973d4f','simon.fiala@lumen.example.com',NULL,NULL,'Šimon','Fiala','simon.fiala@lumen.example.com simon fiala',NULL,NULL,'demo','2027-02-27 07:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(37,'b3fac21626554724bf83e668cf8d6db4','simon.okafor@lumen.example.com',NULL,NULL,'Šimon','Okafor','simon.okafor@lumen.example.com simon okafor',NULL,NULL,'demo','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(38,'c44970f1121e4278bea893a2c19eb964','jana@misspelt.example.com',NULL,NULL,NULL,NULL,'jana@misspelt.example.com ','en',NULL,'gift_coupon','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(39,'6570dba9cae841f5888de0f118c7073a','viktor.halas@example.com',NULL,NULL,'Viktor','Halas','viktor.halas@example.com viktor halas',NULL,NULL,'demo','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "webhook_calls" VALUES(1,1,'seat.noted','{"family_id": 1, "owner_id": 1}',NULL,'k2rlr18zoorlyntvtuko0au9nmoftsoj','queued',0,'2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(2,1,'seat.invited','{"family_id": 4, "owner_id": 25, "count": 1, "email": "tomas@example.com"}',NULL,'md1phz3juuhr0wmxqsgjrrsbwn8t7shx','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(3,1,'payment.created','{"id": 16, "variable_symbol": "2091370467", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/cs2ml0koc8xx18gnvdteagxuffeqvxxt"}',NULL,'mi7vre094dc1956qswu5od2e5hu5prrc','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(4,1,'payment.paid','{"id": 16, "variable_symbol": "2091370467", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/cs2ml0koc8xx18gnvdteagxuffeqvxxt"}',NULL,'bd4g852ajcrdf523ztal0vj0txbhpys7','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(5,1,'payment.created','{"id": 17, "variable_symbol": "8097469181", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/fy0cizd8mannulreie4uytskkwyaf5i2"}',NULL,'froz3hwnkludco1us3o0baq1q4c0y62z','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(6,1,'payment.paid','{"id": 17, "variable_symbol": "8097469181", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/fy0cizd8mannulreie4uytskkwyaf5i2"}',NULL,'mph19usxqjqs1y4aezdm4807qowlbzb8','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(7,1,'payment.created','{"id": 18, "variable_symbol": "4870489171", "user_id": 39, "email": "viktor.halas@example.com", "amount": "648.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/wuktareg53hk90zjsbaky3jz99rv3zrp"}',NULL,'1nwrn0z8fpbioy4y6c8qoqqqc1dq7auk','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(8,1,'payment.created','{"id": 19, "variable_symbol": "4570397489", "user_id": 2, "email": "office@lumen.example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/hju3kaf64s93lju4nwebxnbfscqhilp0"}',NULL,'k1l1092vtnf1tgjhn3ptwoaenelk96bj','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
INSERT INTO "webhook_endpoints" VALUES(1,'http://portal.test/demo/newsroom','whsec_eoouRwYKVIT0ZIAEM1lXaFG9Dhl/R7GbohjkzVFbWkI=','["payment", "seat"]',0,0,NULL);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE INDEX ix_seats_term_id_status ON seats (term_id, status);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
COMMIT;
